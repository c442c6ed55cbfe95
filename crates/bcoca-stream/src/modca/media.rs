//! Which medium map is in force [Invocation of Medium Maps].

use std::io::Read;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::form_map::{FormMap, MediumMap};
use super::name::{Name, TOKEN};
use super::resource::{Body, Resource};
use crate::fault::Faults;

#[derive(Debug, Default)]
pub(super) struct Media {
    form_map: Option<Arc<Resource>>,
    /// Whether the form map came with the latest resource group. Only the first of a group counts.
    is_current: bool,
    /// One that stands in the document, waiting to be invoked.
    internal: Option<Arc<MediumMap>>,
    active: Option<Arc<MediumMap>>,
    /// Pages since it became active.
    pages: u64,
}

impl Media {
    pub(super) fn begin_resource_group(&mut self) {
        self.is_current = false;
    }

    pub(super) fn offer_form_map(&mut self, form_map: Arc<Resource>) {
        if !self.is_current {
            (self.form_map, self.is_current) = (Some(form_map), true);
            self.begin_document();
        }
    }

    pub(super) fn begin_document(&mut self) {
        (self.active, self.pages) = (self.form_map().and_then(FormMap::first).cloned(), 0);
    }

    pub(super) fn read_internal_map<R: Read>(
        &mut self,
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) {
        self.internal = Some(Arc::new(MediumMap::read_internal(fields, faults)));
    }

    /// [Invoke Medium Map (IMM)]. Without an inline form map, the print request names one, and
    /// what it holds cannot be known.
    pub(super) fn invoke(&mut self, field: &Field<'_>, faults: &mut Faults) {
        (self.active, self.pages) = (None, 0);
        if self.internal.is_none() && self.form_map.is_none() {
            return;
        }
        let name = Name::of(field.data, TOKEN).decode();
        let internal = self.internal.take().filter(|map| map.name == name);
        self.active = internal.or_else(|| self.form_map()?.find(&name).cloned());
        if self.active.is_none() && self.form_map.is_some() {
            let fault =
                field.fault(format_args!("names {name:?}, which the inline form map lacks"));
            faults.push(fault.so("the pages that follow get no overlays from the form map"));
        }
    }

    /// The medium map of the next page, and how many pages it has had before.
    #[inline]
    pub(super) fn next_page(&mut self) -> Option<(&MediumMap, u64)> {
        self.internal = None;
        self.pages += 1;
        Some((self.active.as_deref()?, self.pages - 1))
    }

    fn form_map(&self) -> Option<&FormMap> {
        match &self.form_map.as_ref()?.body {
            Body::FormMap(form_map) => Some(form_map),
            _ => None,
        }
    }
}
