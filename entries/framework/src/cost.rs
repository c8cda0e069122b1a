//! Path costs: never negative, and never wrapping round.

use std::fmt::Debug;

use crate::Vertex;
use crate::store::Record;

/// The cost of an edge or a path.
pub trait Cost: Copy + Debug + Default + PartialOrd + Send + Sync + Record + 'static {
    /// The cost of the empty path.
    const ZERO: Self;
    /// The cost where there is no path.
    const INFINITE: Self;

    /// A cost and a vertex in one integer that orders by cost, for a queue to compare at once.
    type Packed: Copy + Ord + Send + Sync;

    /// The sum, or [`Cost::INFINITE`] if it does not fit.
    fn plus(self, other: Self) -> Self;

    /// Joins the cost with a vertex.
    fn pack(self, vertex: Vertex) -> Self::Packed;

    /// Undoes [`Cost::pack`].
    fn unpack(packed: Self::Packed) -> (Self, Vertex);

    /// The one of less cost, with no branch. The compiler gives `min` one in some loops, and costs
    /// that come in no order mispredict it.
    #[inline(always)]
    fn cheaper(one: Self::Packed, other: Self::Packed) -> Self::Packed {
        std::hint::select_unpredictable(Self::unpack(one).0 < Self::unpack(other).0, one, other)
    }
}

macro_rules! integer_cost {
    ($cost:ty, $packed:ty) => {
        impl Cost for $cost {
            const ZERO: Self = 0;
            const INFINITE: Self = <$cost>::MAX;
            type Packed = $packed;

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline(always)]
            fn pack(self, vertex: Vertex) -> $packed {
                <$packed>::from(self) << <$cost>::BITS | <$packed>::from(vertex)
            }

            #[inline(always)]
            fn unpack(packed: $packed) -> (Self, Vertex) {
                ((packed >> <$cost>::BITS) as $cost, packed as Vertex)
            }
        }
    };
}

integer_cost!(u32, u64);
integer_cost!(u64, u128);

impl Cost for f64 {
    const ZERO: Self = 0.0;
    const INFINITE: Self = f64::INFINITY;
    type Packed = u128;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    /// The bits of floats that are not negative order as the floats do.
    #[inline(always)]
    fn pack(self, vertex: Vertex) -> u128 {
        self.to_bits().pack(vertex)
    }

    #[inline(always)]
    fn unpack(packed: u128) -> (Self, Vertex) {
        let (bits, vertex) = u64::unpack(packed);
        (f64::from_bits(bits), vertex)
    }
}
