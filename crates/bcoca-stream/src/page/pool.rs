//! A list of objects that keeps their allocations from page to page.

use super::PlacedObject;

#[derive(Debug, Default)]
pub(super) struct Pool {
    /// Those from `used` on are spare.
    objects: Vec<PlacedObject>,
    used: usize,
}

impl Pool {
    /// The most that is kept. A page of some hundred symbols fits.
    const SPARE_BYTES: usize = 1 << 20;

    #[inline]
    pub(super) fn used(&self) -> &[PlacedObject] {
        &self.objects[..self.used]
    }

    #[inline]
    pub(super) fn used_mut(&mut self) -> &mut [PlacedObject] {
        &mut self.objects[..self.used]
    }

    /// The next object, as an earlier page left it.
    #[inline]
    pub(super) fn add(&mut self) -> &mut PlacedObject {
        if self.objects.len() == self.used {
            self.objects.push(PlacedObject::default());
        }
        self.used += 1;
        &mut self.objects[self.used - 1]
    }

    /// Each object, and each symbol in one, keeps the most that it ever needed. Large symbols at
    /// ever new indices would add up without end, so all is freed once the sum is large.
    #[inline]
    pub(super) fn clear(&mut self) {
        let held = self.objects.iter().map(PlacedObject::heap_bytes).sum::<usize>();
        if held + self.objects.capacity() * size_of::<PlacedObject>() > Self::SPARE_BYTES {
            self.objects = Vec::new();
        }
        self.used = 0;
    }
}

/// A copy has no use for the spare objects.
impl Clone for Pool {
    fn clone(&self) -> Self {
        Self { objects: self.used().to_vec(), used: self.used }
    }
}
