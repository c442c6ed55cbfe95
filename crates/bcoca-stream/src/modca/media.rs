//! Which medium map is in force [Invocation of Medium Maps].

use std::io::{self, Read};
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use super::fields::{Field, Fields};
use super::form_map::{FormMap, MediumMap};
use super::library::Library;
use super::name::{Name, TOKEN};
use super::resource::{Body, Resource};
use crate::FaultKind;
use crate::fault::{Doubt, Faults};

#[derive(Debug, Default)]
pub(super) struct Media {
    /// The file or the name of the form map that the caller has chosen over the inline one.
    pub(super) chosen: Option<PathBuf>,
    form_map: Option<Arc<Resource>>,
    /// Whether the form map came with the latest resource group. Only the first of a group counts.
    is_current: bool,
    /// One that stands in the document, waiting to be invoked.
    internal: Option<Arc<MediumMap>>,
    has_noted_lack: bool,
}

impl Media {
    pub(super) fn begin_resource_group(&mut self) {
        self.is_current = false;
    }

    pub(super) fn end_print_file(&mut self) {
        (self.form_map, self.is_current, self.internal) = (None, false, None);
    }

    /// Returns whether it is the form map from here on.
    pub(super) fn offer_form_map(&mut self, form_map: Arc<Resource>) -> bool {
        let is_taken = self.chosen.is_none() && !mem::replace(&mut self.is_current, true);
        if is_taken {
            self.form_map = Some(form_map);
        }
        is_taken
    }

    /// Whether the caller's form map is yet to be found. That waits for the first document, since
    /// it may be an inline one.
    #[inline]
    pub(super) fn awaits_chosen(&self) -> bool {
        self.form_map.is_none() && self.chosen.is_some()
    }

    pub(super) fn find_chosen(
        &mut self,
        library: &mut Library,
        faults: &mut Faults,
    ) -> io::Result<()> {
        self.form_map = self.chosen.as_ref().map(|it| library.form_map(it, faults)).transpose()?;
        Ok(())
    }

    /// The medium map that a document starts with.
    pub(super) fn first_map(&self) -> Option<Arc<MediumMap>> {
        self.form_map()?.first().cloned()
    }

    pub(super) fn read_internal_map<R: Read>(
        &mut self,
        fields: &mut Fields<R>,
        faults: &mut Faults,
    ) {
        self.internal = Some(Arc::new(MediumMap::read_internal(fields, faults)));
    }

    /// An internal medium map counts only if it is invoked at once.
    #[inline]
    pub(super) fn forget_internal_map(&mut self) {
        self.internal = None;
    }

    /// The medium map that an [Invoke Medium Map (IMM)] names, if it can be known.
    pub(super) fn invoke(
        &mut self,
        field: &Field<'_>,
        faults: &mut Faults,
    ) -> Option<Arc<MediumMap>> {
        if self.internal.is_none() && self.form_map.is_none() && self.has_noted_lack {
            return None;
        }
        let name = Name::of(field.data, TOKEN).decode();
        let internal = self.internal.take().filter(|map| map.name == name);
        let map = internal.or_else(|| self.form_map()?.find(&name).cloned());
        if map.is_none() && self.form_map.is_some() {
            let which = if self.chosen.is_some() { "chosen" } else { "inline" };
            let fault =
                field.fault(format_args!("names {name:?}, which the {which} form map lacks"));
            let fault = fault.so("the pages that follow get no overlays from the form map");
            faults.push(fault.of_kind(FaultKind::Resource).with_doubt(Doubt::Sheets));
        } else if map.is_none() && !mem::replace(&mut self.has_noted_lack, true) {
            // The print request names the form map, so this is no fault of the file.
            let note = field.fault(format_args!("names {name:?}, but no form map is given"));
            faults.note(note.so("any bar codes in the form map's overlays are not checked"));
        }
        map
    }

    fn form_map(&self) -> Option<&FormMap> {
        match &self.form_map.as_ref()?.body {
            Body::FormMap(form_map) => Some(form_map),
            _ => None,
        }
    }
}
