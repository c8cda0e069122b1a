//! The one list of tracks, and tracks as values for code that chooses one at run time.

use std::path::Path;

use super::{Files, Track};

/// Defines [`TrackName`] and [`on_track`]. `$d` is a dollar sign for the inner macro.
macro_rules! list_tracks {
    ($d:tt $($module:ident::$track:ident,)*) => {
        /// A track, as a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum TrackName {
            $(#[doc = concat!("The track of [`crate::", stringify!($module), "`].")] $track,)*
        }

        impl TrackName {
            /// Every track. Where several would do, the first is meant.
            pub const ALL: &[TrackName] = &[$(TrackName::$track,)*];
        }

        /// `on_track!(name, T => body)` evaluates `body` with `T` as the type of that track.
        #[macro_export]
        macro_rules! on_track {
            ($d name:expr, $d T:ident => $d body:expr) => {
                match $d name {
                    $($crate::TrackName::$track => {
                        type $d T = $crate::$module::$track;
                        $d body
                    })*
                }
            };
        }
    };
}

list_tracks! { $
    classic::Classic,
    anyangle::AnyAngle,
    lattice::Lattice,
    dynamic::Dynamic,
}

impl TrackName {
    /// The track that is meant when nothing tells.
    pub const DEFAULT: TrackName = TrackName::ALL[0];

    /// The first track that passes `test`.
    pub fn find(test: impl Fn(TrackName) -> bool) -> Option<TrackName> {
        TrackName::ALL.iter().copied().find(|&track| test(track))
    }

    /// The track with exactly this name.
    pub fn named(name: &str) -> Option<TrackName> {
        TrackName::find(|track| track.name() == name)
    }

    /// The track that claims maps with this file's extension.
    pub fn of_map(file: &Path) -> Option<TrackName> {
        let extension = file.extension()?.to_str()?.to_lowercase();
        TrackName::find(|track| on_track!(track, T => T::OWN_EXTENSIONS).contains(&&*extension))
    }

    /// See [`Track::NAME`].
    pub fn name(self) -> &'static str {
        on_track!(self, T => T::NAME)
    }
}
