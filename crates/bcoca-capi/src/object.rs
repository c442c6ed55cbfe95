//! The result of processing a bar code object.

use bcoca::{Object, Symbol};

use crate::buffer::Chars;
use crate::geometry::Transform;
use crate::status::{Status, act, get};

/// An empty object for a processor to fill. Reuse it, and valid symbols cost no allocation.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_new() -> Box<Object> {
    Box::default()
}

/// Frees an object from bcoca_object_new(), with its symbols.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_free(object: Option<Box<Object>>) {
    drop(object);
}

/// The name of its symbology, such as "code128"; empty if its type is unknown. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_symbology(object: Option<&Object>) -> Chars {
    get(object, |object| object.symbology_name().unwrap_or_default().into())
}

/// From the L-units of its marks to inches on the page that its environment named.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_page_transform(object: Option<&Object>) -> Transform {
    get(object, |object| object.page_transform().into())
}

/// Whether an exception has ended it, so that further BSAs are passed over.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_is_terminated(object: Option<&Object>) -> bool {
    get(object, Object::is_terminated)
}

/// Takes further BSAs after one of them terminated the object, as IPDS page continuation does. An
/// object that its BSD terminated stays so.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_resume(object: Option<&mut Object>) -> Status {
    act(object, |object| {
        object.resume();
        Ok(())
    })
}

/// How many symbols were developed.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_symbol_count(object: Option<&Object>) -> usize {
    get(object, |object| object.symbols().len())
}

/// A symbol, from 0, borrowed until the object next changes; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_symbol(object: Option<&Object>, index: usize) -> Option<&Symbol> {
    get(object, |object| object.symbols().get(index))
}
