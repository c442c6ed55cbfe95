//! Decodes each image once for a page, and a recurring one once for a thread.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use super::{Allowance, Image, ImageError, decode};
use crate::limits::MAX_IMAGE_PIXELS;

/// A thread keeps its latest image, and before it up to this many others of this many bytes.
const RECENT_IMAGES: usize = 16;
const RECENT_BYTES: usize = 32 << 20;

/// A file, and the image in it.
type Decoded = (Box<[u8]>, Arc<Image>);

type Outcome = Result<Arc<Image>, ImageError>;

thread_local! {
    static RECENT: RefCell<VecDeque<Decoded>> = RefCell::default();
}

/// The images of one page, by their bytes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Album<'a> {
    entries: Vec<(&'a [u8], Outcome)>,
}

impl<'a> Album<'a> {
    pub(crate) fn open(&mut self, bytes: Option<&'a [u8]>) -> Outcome {
        let bytes = bytes.ok_or(ImageError::Missing)?;
        let is_same = |known: &[u8]| std::ptr::eq(known, bytes) || known == bytes;
        if let Some((_, outcome)) = self.entries.iter().find(|(known, _)| is_same(known)) {
            return outcome.clone();
        }
        let used: u64 = self.images().map(|image| image.pixels.len() as u64).sum();
        let outcome = recall_or_decode(bytes, Allowance(MAX_IMAGE_PIXELS - used));
        self.entries.push((bytes, outcome.clone()));
        outcome
    }

    pub(crate) fn is_black_and_white(&self) -> bool {
        self.images().all(|image| image.is_black_and_white)
    }

    fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.entries.iter().filter_map(|(_, outcome)| outcome.as_ref().ok())
    }
}

fn recall_or_decode(bytes: &[u8], allowance: Allowance) -> Outcome {
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, image)) = recent.iter().find(|(known, _)| **known == *bytes) {
            return allowance.admit(image.width, image.height).map(|_| Arc::clone(image));
        }
        let (image, mut kept) = (Arc::new(decode(bytes, allowance)?), 0);
        recent.truncate(RECENT_IMAGES);
        recent.retain(|(file, image)| {
            kept += file.len() + size_of_val(&image.pixels[..]);
            kept <= RECENT_BYTES
        });
        recent.push_front((bytes.into(), Arc::clone(&image)));
        Ok(image)
    })
}
