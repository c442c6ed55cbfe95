//! The result of processing a bar code object.

use alloc::vec::Vec;

use crate::descriptor::Descriptor;
use crate::{Bsd, Environment, Exception, JobFont, Symbol, Transform};

/// A bar code object's symbols and exceptions so far.
///
/// It is also the buffer that a [`Processor`](crate::Processor) fills: reuse one, and valid
/// symbols cost no allocation.
#[derive(Debug, Clone)]
pub struct Object {
    pub(crate) bsd: Bsd,
    pub(crate) name: Option<&'static str>,
    pub(crate) environment: Environment,
    /// `None` if the BSD terminated the object.
    pub(crate) descriptor: Option<Descriptor>,
    pub(crate) terminated: bool,
    pub(crate) exceptions: Vec<Exception>,
    /// Those from `developed` on are spare.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) developed: usize,
    /// How many BSAs it was given.
    pub(crate) received: usize,
}

impl Object {
    /// An object that has not begun, and so takes no symbols.
    pub fn new() -> Self {
        Self {
            bsd: Bsd::new(0, 0),
            name: None,
            environment: Environment::default(),
            descriptor: None,
            terminated: true,
            exceptions: Vec::new(),
            symbols: Vec::new(),
            developed: 0,
            received: 0,
        }
    }

    /// The descriptor, as it was received.
    pub fn bsd(&self) -> &Bsd {
        &self.bsd
    }

    /// The name of its [`Symbology`](crate::Symbology), if its type is known.
    pub fn symbology_name(&self) -> Option<&'static str> {
        self.name
    }

    /// The symbols that were developed, in order.
    #[inline]
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols[..self.developed]
    }

    /// The exceptions, in the order in which they were raised.
    #[inline]
    pub fn exceptions(&self) -> &[Exception] {
        &self.exceptions
    }

    /// From the L-units of the marks to inches on the page that its [`Environment`] named.
    #[inline]
    pub fn page_transform(&self) -> Transform {
        let inches =
            self.descriptor.as_ref().map_or(1.0, |descriptor| descriptor.scale.inches_per_unit);
        Transform::scaling(inches).then(&self.environment.page_transform())
    }

    /// Whether marks within this rectangle, in L-units, would be clear of every edge that raises
    /// EC-1100.
    #[doc(hidden)]
    pub fn has_room(&self, marks: &crate::Rect) -> bool {
        let Some(descriptor) = &self.descriptor else { return false };
        let inches = Transform::scaling(descriptor.scale.inches_per_unit).bounds(marks);
        let mut boundaries = self.environment.boundaries().into_iter().flat_map(|(_, it)| it);
        descriptor.presentation_space.contains(marks)
            && self.environment.object_area.is_none_or(|area| area.contains(&inches))
            && boundaries.all(|it| it.surface.contains(&it.transform.bounds(&inches)))
    }

    /// Whether an exception has ended it, so that further BSAs are passed over.
    pub fn is_terminated(&self) -> bool {
        self.terminated
    }

    /// Supplies the font that the [`Environment`] maps, for the symbols that are developed from now
    /// on. Call it after [`Processor::begin`](crate::Processor::begin), which forgets it. It has no
    /// effect unless the BSD names a font and the environment maps one.
    pub fn set_font(&mut self, font: &JobFont) {
        if let Some(descriptor) = self.descriptor.as_mut().filter(|it| it.font.is_mapped) {
            descriptor.font.supplied = Some(font.clone());
        }
    }

    /// Takes further BSAs after one of them terminated the object, as IPDS page continuation does.
    /// An object that its BSD terminated stays so.
    pub fn resume(&mut self) {
        self.terminated = self.descriptor.is_none();
    }

    /// About how much memory it keeps for reuse, its spare symbols included.
    #[doc(hidden)]
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        /// An exception with its messages.
        const EXCEPTION: usize = 256;
        self.symbols.iter().map(Symbol::heap_bytes).sum::<usize>()
            + self.symbols.capacity() * size_of::<Symbol>()
            + self.exceptions.capacity() * EXCEPTION
    }

    /// Drops the symbols from `count` on, for an environment that forbids a standard action.
    pub fn truncate(&mut self, count: usize) {
        self.developed = self.developed.min(count);
    }
}

impl Default for Object {
    fn default() -> Self {
        Self::new()
    }
}
