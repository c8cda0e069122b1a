//! A copy of this program with an entry's name written into it is that entry's `./run`.
//!
//! So `./run` is one file that needs no wrapper, wherever it is copied and whatever it is called.

const MARK: &[u8] = b"\x7fsubgoal submits:";
const SLOT_BYTES: usize = 512;

/// The mark, then the entry's name, then zeros.
static SLOT: [u8; SLOT_BYTES] = {
    let mut slot = [0; SLOT_BYTES];
    slot.split_at_mut(MARK.len()).0.copy_from_slice(MARK);
    slot
};

fn slot() -> [u8; SLOT_BYTES] {
    // SAFETY: a static is valid to read. Only a volatile read is sure to see the bytes of the file,
    // and not those that the compiler knew.
    unsafe { std::ptr::read_volatile(&SLOT) }
}

/// The entry that this executable was stamped with, if it is a submission.
pub(in crate::cli) fn submitted_entry() -> Option<String> {
    let name = slot().into_iter().skip(MARK.len()).take_while(|&byte| byte != 0).collect();
    String::from_utf8(name).ok().filter(|name| !name.is_empty())
}

/// Writes `entry` into the bytes of a `subgoal` executable.
pub(super) fn stamp(executable: &mut [u8], entry: &str) -> Result<(), &'static str> {
    if MARK.len() + entry.len() >= SLOT_BYTES {
        return Err("the entry's options are too long");
    }
    let blank = slot();
    let is_slot = |bytes: &[u8]| bytes[0] == blank[0] && bytes == blank;
    let place = executable.windows(SLOT_BYTES).position(is_slot);
    let place = place.ok_or("it is not a `subgoal`; submit another program as exec:PATH")?;
    executable[place + MARK.len()..][..entry.len()].copy_from_slice(entry.as_bytes());
    Ok(())
}
