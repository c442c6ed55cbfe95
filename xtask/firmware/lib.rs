//! Printer firmware in miniature, which `cargo xtask no-std` builds.
//!
//! It has its own panic handler. So has `std`, and if any dependency links that, this does not
//! compile.

#![no_std]

use core::alloc::{GlobalAlloc, Layout};

use bcoca::{Bsd, Device, Environment, Object, PrivateType, Processor};

unsafe extern "C" {
    fn firmware_allocate(size: usize, alignment: usize) -> *mut u8;
    fn firmware_free(block: *mut u8);
    safe fn firmware_halt() -> !;
}

struct Heap;

// SAFETY: the firmware's heap gives blocks of the size and alignment that are asked for.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a layout's size and alignment are valid.
        unsafe { firmware_allocate(layout.size(), layout.align()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block is from `alloc`.
        unsafe { firmware_free(block) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    firmware_halt()
}

/// How many marks a symbol of any type has.
#[unsafe(no_mangle)]
pub extern "C" fn count_marks(bsd: &[u8; Bsd::LENGTH], bsa: &[u8; 32]) -> usize {
    let device = Device::default().with_private_type(0xEC, PrivateType::ultracode());
    let (mut processor, mut object) = (Processor::new(device.unwrap_or_default()), Object::new());
    match processor.process(bsd, [bsa], &Environment::default(), &mut object) {
        Ok(()) => object.symbols().iter().map(|symbol| symbol.marks().count()).sum(),
        Err(_) => 0,
    }
}
