//! The commands of home state, which prepare pages and download resources.

use bcoca_core::Transform;

use super::{Interpreter, Step};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Code, Command, HOST_IDS, fixed, order, wrong_length};
use crate::ipds::copy_control::CopyControl;
use crate::ipds::equivalences::{Fonts, Images, host_assigned};
use crate::ipds::logical_page::LogicalPage;
use crate::ipds::resources::{self, Commands, Download, Pool};

/// What the next page starts from.
#[derive(Debug, Clone)]
pub(super) struct Home {
    pub(super) logical_page: LogicalPage,
    /// From the logical page to the medium.
    pub(super) position: Transform,
    /// The partition and side that the Logical Page Position names, or 0.
    pub(super) placement: u8,
    pub(super) copy_control: CopyControl,
    pub(super) fonts: Fonts,
    pub(super) images: Images,
}

impl Home {
    pub(super) fn new(logical_page: LogicalPage) -> Self {
        Self {
            logical_page,
            position: Transform::IDENTITY,
            placement: 0,
            copy_control: CopyControl::default(),
            fonts: Fonts::default(),
            images: Images::default(),
        }
    }
}

impl Interpreter {
    pub(super) fn execute_at_home(&mut self, code: Code, command: &Command<'_>) -> Step {
        use Code::*;
        let (home, resources, data) = (&mut self.home, &mut self.resources, command.data());
        match code {
            BeginPage => self.open_page(data)?,
            LogicalPageDescriptor => self.describe_logical_page(data)?,
            LogicalPagePosition => {
                (home.position, home.placement) = (home.logical_page.position(data)?, data[4])
            }
            LoadCopyControl => home.copy_control = CopyControl::parse(data)?,
            ExecuteOrderHomeState if command.order() == Some(order::EJECT_TO_FRONT_FACING) => {
                home.copy_control.start_sheet();
            }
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
                let checks = (Check::DeactivatedOverlayId, Some(Check::OverlayMissing));
                deactivate(
                    &mut resources.overlays,
                    overlay_id(data, Check::DeactivatedOverlayId)?,
                    checks,
                )?;
            }
            DeactivatePageSegment => {
                let checks = (Check::DeactivatedSegmentId, Some(Check::SegmentMissing));
                deactivate(&mut resources.segments, u16::from_be_bytes(*fixed(data)?), checks)?;
            }
            // The printer may have data objects that were never downloaded, so none is missed.
            DeactivateDataObjectResource => {
                let id = u16::from_be_bytes(*fixed(data)?);
                deactivate(&mut resources.data_objects, id, (Check::DataObjectId, None))?;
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
        self.home.logical_page = logical_page;
        Ok(())
    }

    fn begin_overlay(&mut self, data: &[u8]) -> Step {
        let id = host_assigned(overlay_id(data, Check::OverlayId)?, Check::OverlayId)?;
        if self.resources.overlays.get(id).is_some() {
            self.report(in_use(Check::OverlayInUse, id))?;
        }
        self.home.images = Images::default();
        let overlay =
            Download::Overlay(self.home.logical_page, self.home.fonts.clone(), Commands::default());
        self.resources.download = Some((id, overlay));
        Ok(())
    }

    fn begin_segment(&mut self, data: &[u8]) -> Step {
        let id = host_assigned(u16::from_be_bytes(*fixed(data)?), Check::SegmentId)?;
        if self.resources.segments.get(id).is_some() {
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
        if self.resources.data_objects.get(id).is_some() {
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

fn deactivate<T>(
    pool: &mut Pool<T>,
    id: u16,
    (invalid, missing): (Check, Option<Check>),
) -> Result<(), Problem> {
    if id > *HOST_IDS.end() {
        return Err(invalid.reject("the host-assigned ID", id, "up to X'7EFF'"));
    }
    match (pool.deactivate(id), missing) {
        (false, Some(missing)) => Err(not_active(missing, id)),
        _ => Ok(()),
    }
}

fn in_use(check: Check, id: u16) -> Problem {
    check.raise(format_args!("the ID X'{id:04X}' is in use"), "a free one")
}

pub(super) fn not_active(check: Check, id: u16) -> Problem {
    let kind = if check == Check::OverlayMissing { "overlay" } else { "page segment" };
    check.raise(format_args!("{kind} X'{id:04X}' is not active"), "one that was downloaded before")
}
