//! From BSD and BSA bytes to an object.

use std::mem::MaybeUninit;

use bcoca::{Device, Environment, Object, Processor, Symbol};

use crate::buffer::{Bytes, items};
use crate::status::{Status, act, get, required};

/// A processor for a copy of `device`.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_processor_new(device: Option<&Device>) -> Option<Box<Processor>> {
    get(device, |device| Some(Box::new(Processor::new(device.clone()))))
}

/// Frees a processor. The objects that it has filled stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_processor_free(processor: Option<Box<Processor>>) {
    drop(processor);
}

/// bcoca_processor_begin(), then bcoca_processor_develop() for each BSA.
///
/// # Safety
/// `bsd` holds `bsd_length` bytes and `bsas` holds `bsa_count` items, each of its own length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_processor_process(
    processor: Option<&mut Processor>,
    bsd: *const u8,
    bsd_length: usize,
    bsas: *const Bytes,
    bsa_count: usize,
    environment: Option<&Environment>,
    object: Option<&mut Object>,
) -> Status {
    act(processor, |processor| {
        let object = required(object, "object")?;
        // SAFETY: the caller vouches for both arrays.
        let (bsd, bsas) =
            unsafe { (items(bsd, bsd_length, "bsd")?, items(bsas, bsa_count, "bsas")?) };
        // SAFETY: the caller vouches for each BSA.
        let bsas = bsas.iter().map(|bsa| unsafe { bsa.read("the data of a BSA") });
        // A bad pointer is refused before the object changes.
        bsas.clone().try_for_each(|bsa| bsa.map(drop))?;
        let environment = environment.copied().unwrap_or_default();
        Ok(processor.process(bsd, bsas.flatten(), &environment, object)?)
    })
}

/// Starts `object` afresh from a descriptor, which triplets may follow. `environment` may be NULL.
/// After BCOCA_STATUS_SHORT_BSD the object is empty and terminated.
///
/// # Safety
/// `bsd` holds `bsd_length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_processor_begin(
    processor: Option<&mut Processor>,
    bsd: *const u8,
    bsd_length: usize,
    environment: Option<&Environment>,
    object: Option<&mut Object>,
) -> Status {
    // SAFETY: the caller vouches for the BSD, and there are no BSAs.
    unsafe {
        bcoca_processor_process(
            processor,
            bsd,
            bsd_length,
            std::ptr::null(),
            0,
            environment,
            object,
        )
    }
}

/// Adds the symbol and the exceptions of one BSA to `object`, unless that is terminated.
///
/// `symbol` may be NULL. Otherwise it receives the new symbol, borrowed until the object next
/// changes, or NULL if there is none.
///
/// # Safety
/// `bsa` holds `bsa_length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_processor_develop<'a>(
    processor: Option<&mut Processor>,
    bsa: *const u8,
    bsa_length: usize,
    object: Option<&'a mut Object>,
    symbol: Option<&mut MaybeUninit<Option<&'a Symbol>>>,
) -> Status {
    let mut unwanted = MaybeUninit::uninit();
    let symbol = symbol.unwrap_or(&mut unwanted).write(None);
    act(processor, |processor| {
        // SAFETY: the caller vouches for the BSA.
        let bsa = unsafe { items(bsa, bsa_length, "bsa") }?;
        *symbol = processor.develop(bsa, required(object, "object")?);
        Ok(())
    })
}
