//! The process that loads someone's `libGPPCentry.so`, and calls it as the organisers' driver does.

use std::ffi::{CStr, CString, OsString, c_char, c_void};
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::ptr;

use libloading::Library;

use crate::attachments;
use crate::runner::process::system;
use gppc::startkit::library::{KitEntry, Patch, Piece, drive};
use gppc::{Cell, Error, Result};

/// The first argument of a driver. The library and the start-kit's arguments follow.
pub(crate) const FLAG: &str = "--gppc-driver";

/// The program that drives `library`, and its first arguments. It may be written into `scratch`.
///
/// That is this executable, unless it is linked statically and so can load no library. The
/// release archive's is, and has a small driver attached.
pub(super) fn command(library: &Path, scratch: &Path) -> Result<(PathBuf, Vec<OsString>)> {
    let mut program = system::own_executable().map_err(Error::file(system::program_name()))?;
    let executable = fs::read(&program).map_err(Error::file(&program))?;
    if let Some(driver) = attachments::find(&executable, "driver") {
        program = scratch.join(".driver");
        fs::write(&program, driver)
            .and_then(|()| fs::set_permissions(&program, Permissions::from_mode(0o755)))
            .map_err(Error::file(&program))?;
    } else if cfg!(target_feature = "crt-static") {
        let cause = "this program is linked statically, so it cannot load a library";
        let way_out = "use the release archive's subgoal, or a plain build";
        return Err(Error::Run(format!("{cause}; {way_out}")));
    }
    Ok((program, vec![FLAG.into(), library.into()]))
}

pub(crate) fn serve(library: &Path, arguments: &[OsString]) -> ExitCode {
    // SAFETY: the user named the library as an entry, so it is theirs to run and has these types.
    match unsafe { ForeignEntry::open(library) } {
        Ok(mut entry) => drive(&mut entry, arguments),
        Err(cause) => {
            let detail = std::error::Error::source(&cause).map(ToString::to_string);
            let cause = detail.unwrap_or_else(|| cause.to_string());
            let _ = writeln!(io::stderr(), "this is no entry for the dynamic start-kit: {cause}");
            ExitCode::from(2)
        }
    }
}

/// The six functions of a library, and the state that it made.
struct ForeignEntry {
    get_name: unsafe extern "C" fn() -> *const c_char,
    preprocess_init_map: unsafe extern "C" fn(Patch, *const c_char),
    search_init: unsafe extern "C" fn(Patch, *const c_char) -> *mut c_void,
    map_change: unsafe extern "C" fn(*mut c_void, *const Patch, u32),
    get_path: unsafe extern "C" fn(*mut c_void, Cell, Cell) -> Piece<'static>,
    free_data: unsafe extern "C" fn(*mut c_void),
    data: *mut c_void,
}

impl ForeignEntry {
    /// # Safety
    /// The library must keep the start-kit's contract.
    unsafe fn open(path: &Path) -> Result<ForeignEntry, libloading::Error> {
        // SAFETY: the caller's promise. The library is never unloaded, so its functions last.
        unsafe {
            let library = Box::leak(Box::new(Library::new(path)?));
            Ok(ForeignEntry {
                get_name: *library.get(b"gppc_get_name")?,
                preprocess_init_map: *library.get(b"gppc_preprocess_init_map")?,
                search_init: *library.get(b"gppc_search_init")?,
                map_change: *library.get(b"gppc_map_change")?,
                get_path: *library.get(b"gppc_get_path")?,
                free_data: *library.get(b"gppc_free_data")?,
                data: ptr::null_mut(),
            })
        }
    }
}

/// The string is leaked, since an entry may keep the pointer.
fn c_path(path: &Path) -> Result<*const c_char> {
    let text = CString::new(path.as_os_str().as_encoded_bytes()).map_err(io::Error::from);
    Ok(text.map_err(Error::file(path))?.into_raw())
}

impl KitEntry for ForeignEntry {
    fn name(&self) -> String {
        // SAFETY: by the contract, the name is a C string.
        unsafe { CStr::from_ptr((self.get_name)()) }.to_string_lossy().into_owned()
    }

    fn preprocess(&mut self, map: Patch, index: &Path) -> Result<()> {
        // SAFETY: both arguments are live.
        unsafe { (self.preprocess_init_map)(map, c_path(index)?) };
        Ok(())
    }

    fn search_init(&mut self, map: Patch, index: &Path) -> Result<()> {
        // SAFETY: both arguments are live, and the driver keeps the map so until the end.
        self.data = unsafe { (self.search_init)(map, c_path(index)?) };
        Ok(())
    }

    fn map_change(&mut self, patches: &[Patch]) {
        // SAFETY: `data` is the library's own, and the count is that of the patches.
        unsafe { (self.map_change)(self.data, patches.as_ptr(), patches.len() as u32) }
    }

    fn get_path(&mut self, start: Cell, goal: Cell) -> Piece<'_> {
        // SAFETY: `data` is the library's own. The points last while `self` is borrowed.
        unsafe { (self.get_path)(self.data, start, goal) }
    }

    fn free_data(&mut self) {
        // SAFETY: `data` is the library's own, and this is the driver's last call.
        unsafe { (self.free_data)(self.data) }
    }
}
