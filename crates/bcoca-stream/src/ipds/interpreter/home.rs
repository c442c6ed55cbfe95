//! The commands of home state, which prepare pages and download resources.

use bcoca_core::Transform;

use super::groups::Groups;
use super::{Interpreter, Step};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Code, Command, HOST_IDS, fixed, wrong_length};
use crate::ipds::copy_control::CopyControl;
use crate::ipds::equivalences::{Fonts, Images, host_assigned};
use crate::ipds::logical_page::LogicalPage;
use crate::ipds::paper::Slot;
use crate::ipds::resources::{self, Commands, Download, Kind};

/// What the next page starts from.
#[derive(Debug, Clone, Default)]
pub(super) struct Home {
    /// `None` before the first Logical Page Descriptor.
    logical_page: Option<LogicalPage>,
    /// From the logical page to its partition of the medium.
    pub(super) position: Transform,
    /// The one that the Logical Page Position names, if any.
    pub(super) slot: Option<Slot>,
    pub(super) fonts: Fonts,
    pub(super) images: Images,
    pub(super) groups: Groups,
    /// The triplet of the last Activate Setup Name that had one.
    setup_name: Vec<u8>,
}

impl Interpreter {
    pub(super) fn execute_at_home(&mut self, code: Code, command: &Command<'_>) -> Step {
        use Code::*;
        let (home, resources, data) = (&mut self.home, &mut self.resources, command.data());
        match code {
            BeginPage => self.open_page(data)?,
            LogicalPageDescriptor => self.describe_logical_page(data)?,
            LogicalPagePosition => self.position_logical_page(data)?,
            LoadCopyControl => self.load_copy_control(data)?,
            DefineUserArea => self.paper.medium.define_user_area(data)?,
            ExecuteOrderHomeState => self.execute_xoh(command)?,
            ActivateResource => resources.activate_residents(data, self.role)?,
            ActivateSetupName => self.activate_setup_name(data),
            PresentationFidelityControl => self.handling.set_fidelity(data)?,
            LoadFontEquivalence => {
                home.fonts = Fonts::default();
                home.fonts.load(data)?;
            }
            DataObjectResourceEquivalence | DataObjectResourceEquivalence2 => {
                home.images.load(code, data)?
            }
            BeginOverlay => self.begin_overlay(data)?,
            BeginPageSegment => self.begin_segment(data)?,
            WriteImageControl2 | WriteObjectContainerControl => self.begin_data_object(data)?,
            WriteImage2 | WriteObjectContainer => resources.append(command)?,
            End if !self.state.metadata => resources.activate(),
            DeactivateOverlay => {
                self.deactivate(Kind::Overlay, overlay_id(data, Check::DeactivatedOverlayId)?)?
            }
            DeactivatePageSegment => {
                self.deactivate(Kind::Segment, u16::from_be_bytes(*fixed(data)?))?
            }
            DeactivateDataObjectResource => {
                self.deactivate(Kind::DataObject, u16::from_be_bytes(*fixed(data)?))?
            }
            _ => {}
        }
        Ok(())
    }

    fn open_page(&mut self, data: &[u8]) -> Step {
        let page_id = match fixed(data) {
            Ok(id) => u32::from_be_bytes(*id),
            Err(problem) => {
                self.report(problem.with_action("the page's ID is taken to be 0")).map(|()| 0)?
            }
        };
        self.begin_page(page_id);
        Ok(())
    }

    fn describe_logical_page(&mut self, data: &[u8]) -> Step {
        let (logical_page, problem) = LogicalPage::parse(data)?;
        problem.map_or(Ok(()), |problem| self.report(problem))?;
        self.home.logical_page = Some(logical_page);
        Ok(())
    }

    /// The host's, or else one that covers the medium.
    pub(super) fn logical_page(&self) -> LogicalPage {
        let medium = &self.paper.medium;
        self.home.logical_page.unwrap_or_else(|| {
            LogicalPage::covering(medium.turned(medium.size().unwrap_or(medium.reported())))
        })
    }

    fn position_logical_page(&mut self, data: &[u8]) -> Result<(), Problem> {
        let (position, slot) = self.logical_page().position(data)?;
        if let Some(Slot { face, partition }) = slot.filter(|&slot| !self.paper.has(slot)) {
            let found =
                format_args!("the page is placed in partition {} of the {face}", partition + 1);
            return Err(Check::PagePlacement.raise(found, "those of the last Load Copy Control"));
        }
        (self.home.position, self.home.slot) = (position, slot);
        Ok(())
    }

    fn load_copy_control(&mut self, data: &[u8]) -> Step {
        let mut mended = Vec::new();
        let control = CopyControl::parse(data, &mut mended)?;
        mended.into_iter().try_for_each(|problem| self.report(problem))?;
        self.paper.load(control);
        Ok(())
    }

    /// Another setup begins a new sheet. A command without a name only asks which one is active.
    fn activate_setup_name(&mut self, data: &[u8]) {
        if let [_, _, name @ ..] = data
            && !name.is_empty()
            && name != self.home.setup_name
        {
            self.home.setup_name = name.to_vec();
            self.paper.eject();
        }
    }

    fn deactivate(&mut self, kind: Kind, id: u16) -> Result<(), Problem> {
        if id > *HOST_IDS.end() {
            let invalid = match kind {
                Kind::Overlay => Check::DeactivatedOverlayId,
                Kind::Segment => Check::DeactivatedSegmentId,
                Kind::DataObject => Check::DataObjectId,
            };
            return Err(invalid.reject("the host-assigned ID", id, "up to X'7EFF'"));
        }
        // The emulator may have data objects that the receiver never saw, so none is missed.
        if self.resources.deactivate(kind, id) || kind == Kind::DataObject {
            return Ok(());
        }
        Err(not_active(kind, id))
    }

    fn begin_overlay(&mut self, data: &[u8]) -> Step {
        let id = host_assigned(overlay_id(data, Check::OverlayId)?, Check::OverlayId)?;
        if self.resources.is_active(Kind::Overlay, id) {
            self.report(in_use(Check::OverlayInUse, id))?;
        }
        self.home.images = Images::default();
        let overlay =
            Download::Overlay(self.logical_page(), self.home.fonts.clone(), Commands::default());
        self.resources.download = Some((id, overlay));
        Ok(())
    }

    fn begin_segment(&mut self, data: &[u8]) -> Step {
        let id = host_assigned(u16::from_be_bytes(*fixed(data)?), Check::SegmentId)?;
        if self.resources.is_active(Kind::Segment, id) {
            self.report(in_use(Check::SegmentInUse, id))?;
        }
        self.resources.download = Some((id, Download::Segment(Commands::default())));
        Ok(())
    }

    fn begin_data_object(&mut self, data: &[u8]) -> Step {
        let Some((id, download)) = resources::data_object(data)? else { return Ok(()) };
        let invalid =
            |problem: Problem| problem.with_cause(if id == 0 { 2 } else { 1 }).with_resource(id);
        host_assigned(id, Check::DataObjectId)
            .map_err(|it| invalid(it).with_action("the resource is ignored"))?;
        if self.resources.is_active(Kind::DataObject, id) {
            self.report(in_use(Check::DataObjectInUse, id).with_resource(id))?;
        }
        self.resources.download = Some((id, download));
        Ok(())
    }
}

/// An overlay's ID has one byte or two.
fn overlay_id(data: &[u8], invalid: Check) -> Result<u16, Problem> {
    match *data {
        [u8::MAX] => Err(invalid.reject("the one-byte ID", u8::MAX, "up to X'FE'")),
        [id] => Ok(id.into()),
        [high, low] => Ok(u16::from_be_bytes([high, low])),
        _ => Err(wrong_length(data, "1 or 2")),
    }
}

fn in_use(check: Check, id: u16) -> Problem {
    check.raise(format_args!("the ID X'{id:04X}' is in use"), "a free one")
}

pub(super) fn not_active(kind: Kind, id: u16) -> Problem {
    let check = if kind == Kind::Overlay { Check::OverlayMissing } else { Check::SegmentMissing };
    check.raise(format_args!("{kind} X'{id:04X}' is not active"), "one that was downloaded before")
}
