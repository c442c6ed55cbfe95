//! What an emulator sets in its receiver: the transport, the medium, the counters, the handling of
//! exceptions, and resident resources.

use bcoca::stream::ipds;

use super::{Receiver, exception_id};
use crate::buffer::items;
use crate::geometry::size;
use crate::number::within;
use crate::status::{Error, Status, act, get};

/// The two counters of one station on the paper path, modulo 65,536.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Station {
    /// The pages whose last copy has passed.
    pub pages: u16,
    /// The copies of pages that have passed, and that `pages` does not count yet.
    pub copies: u16,
}

/// The page and copy counters of an Acknowledge Reply.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Counters {
    /// The pages that were received and accepted.
    pub received: u16,
    /// Those that the host can no longer discard.
    pub committed: Station,
    /// Those that have passed the operator's view.
    pub operator_viewing: Station,
    /// Those that a paper jam can no longer spoil.
    pub jam_recovery: Station,
    /// Those in the stacker.
    pub stacked: Station,
}

/// Readies it for the bytes of a new TCP connection. The first bytes tell whether the host sends
/// PPD/PPR records or bare commands, and the replies take the same form. No command that the host
/// sent before it saw a NACK is carried out, and the pages of a sheet are held back until it is
/// full or ejected. Those that an earlier connection has left are discarded, as is its open page.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_over_tcp(receiver: Option<&mut Receiver>) -> Status {
    act(receiver, |receiver| {
        receiver.event = None;
        receiver.inner = receiver.inner.clone().over_tcp();
        Ok(())
    })
}

/// Once there are no more events: whether the host owes something, such as the rest of a record,
/// and so should be given a deadline.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_is_waiting(receiver: Option<&Receiver>) -> bool {
    get(receiver, |receiver| receiver.inner.is_waiting())
}

/// Says that the host has hung up. A sheet that is not full is ejected. But if the host broke off,
/// such as within a page, that sheet and page are discarded. Take the events that this brings,
/// which include the NACKs that a host of bare commands has not asked for.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_finish(receiver: Option<&mut Receiver>) -> Status {
    act(receiver, |receiver| {
        receiver.inner.finish();
        Ok(())
    })
}

/// Reports an exception of your own at any time, such as 0x010000 for a restart. An `action_code`
/// of 0 stands for the one that the IPDS Reference gives that ID. Pages are dropped and the counters
/// set back as the action code demands.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_report(
    receiver: Option<&mut Receiver>,
    ipds_id: i32,
    action_code: i32,
) -> Status {
    act(receiver, |receiver| {
        let action_code = within(action_code, "action_code", 0..=u8::MAX)?;
        receiver.inner.report(exception_id(ipds_id)?, Some(action_code).filter(|&it| it != 0));
        Ok(())
    })
}

/// Sets the size of the paper, in inches along its top edge and down from it, from the next sheet
/// on. To tell the host, report 0x010100.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_set_medium(
    receiver: Option<&mut Receiver>,
    width: f64,
    height: f64,
) -> Status {
    act(receiver, |receiver| {
        let (width, height) = size(width, height)?;
        receiver.inner.set_medium(width, height);
        Ok(())
    })
}

/// The counters that the next reply would have.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_counters(receiver: Option<&Receiver>) -> Counters {
    get(receiver, |receiver| {
        let all = receiver.inner.counters();
        let [committed, operator_viewing, jam_recovery, stacked] =
            [all.committed, all.operator_viewing, all.jam_recovery, all.stacked]
                .map(|ipds::Station { pages, copies }| Station { pages, copies });
        Counters { received: all.received, committed, operator_viewing, jam_recovery, stacked }
    })
}

/// Sets the counters, if you have a paper path of your own. From the first call on, the receiver
/// adds only to `received`. It still sets the counters back when pages are discarded.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_set_counters(
    receiver: Option<&mut Receiver>,
    counters: Counters,
) -> Status {
    act(receiver, |receiver| {
        let mut all = ipds::Counters::default();
        all.received = counters.received;
        [all.committed, all.operator_viewing, all.jam_recovery, all.stacked] = [
            counters.committed,
            counters.operator_viewing,
            counters.jam_recovery,
            counters.stacked,
        ]
        .map(|Station { pages, copies }| ipds::Station { pages, copies });
        receiver.inner.set_counters(all);
        Ok(())
    })
}

/// The settings for exceptions that are in force: bytes 2 to 4 of an Exception-Handling Control,
/// such as 0xC10003.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_exception_handling(receiver: Option<&Receiver>) -> i32 {
    get(receiver, |receiver| {
        let [reporting, recovery, presentation] = receiver.inner.exception_handling();
        i32::from_be_bytes([0, reporting, recovery, presentation])
    })
}

/// Sets those, until the host sends its own, and again after a restart.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_set_exception_handling(
    receiver: Option<&mut Receiver>,
    flags: i32,
) -> Status {
    act(receiver, |receiver| {
        let [_, flags @ ..] = within(flags, "flags", 0..=0xFF_FFFF_u32)?.to_be_bytes();
        receiver.inner.set_exception_handling(flags);
        Ok(())
    })
}

/// Makes an overlay, page segment or image resident, so that a host can activate it. `commands`
/// are those that would download it, under any ID. `name` is the member name of an overlay or page
/// segment in EBCDIC, or the object ID of an image.
///
/// # Safety
/// `name` holds `name_length` bytes, and `commands` holds `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_receiver_add_resident(
    receiver: Option<&mut Receiver>,
    name: *const u8,
    name_length: usize,
    commands: *const u8,
    length: usize,
) -> Status {
    act(receiver, |receiver| {
        // SAFETY: the caller vouches for both.
        let (name, commands) =
            unsafe { (items(name, name_length, "name")?, items(commands, length, "commands")?) };
        let added = receiver.inner.add_resident(name, commands);
        added.map_err(|fault| Error::new(Status::InvalidArgument, fault))
    })
}
