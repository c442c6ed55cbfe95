//! The exceptions that IPDS has beyond BCOCA's, as far as the receiver raises them (chapter 16).

use std::fmt::Display;

use bcoca_core::{Condition, IpdsId};

use super::handling::Remedy;

macro_rules! checks {
    ($($id:literal $name:ident, $remedy:ident, $action:expr, $meaning:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(super) enum Check {
            $($name,)*
        }

        /// In the order of the variants.
        const ROWS: &[Row] =
            &[$(Row { id: $id, remedy: Remedy::$remedy, action: $action, meaning: $meaning },)*];
    };
}

struct Row {
    id: u32,
    remedy: Remedy,
    action: &'static str,
    meaning: &'static str,
}

const IGNORE: &str = "the command is ignored";
const IGNORE_REST: &str = "the rest of the list is ignored";
const SKIP: &str = "the bar code object is skipped";
const RECOLOR: &str = "another color is used";
const REPLACE: &str = "the new one replaces it";
const RESUME: &str = "reading resumes at the next sound command";
const UPRIGHT: &str = "0 and 90 degrees are used";

// ID, name, the actions that IPDS defines, what is done if the page goes on, meaning.
checks! {
    0x020202 CommandLength, None, IGNORE,
        "A command's length is above X'7FFF', or wrong for that command.";
    0x020205 FieldLength, Continuation, SKIP,
        "A self-defining field has an invalid length.";
    0x020302 HeaderLength, None, RESUME,
        "A command is shorter than its own header.";
    0x020305 AreaOrientation, Continuation, SKIP,
        "The object area's orientation is not an angle, or the device lacks it.";
    0x020402 Continuation, None, IGNORE,
        "The host asked for the rest of a reply that has none, or did so without ARQ.";
    0x020405 ReferenceSystem, Continuation, SKIP,
        "The object area's reference coordinate system is unknown.";
    0x020505 AreaUnitBase, Continuation, SKIP,
        "The unit base of an object area or presentation space is unknown, or the device lacks it.";
    0x020605 AreaUnits, Continuation, SKIP,
        "The units per unit base of an object area or presentation space are invalid, or the device lacks them.";
    0x020705 AreaExtent, Continuation, SKIP,
        "An extent of an object area or presentation space is out of range.";
    0x020805 Mapping, Continuation, SKIP,
        "The mapping option of a bar code object is not X'30', position.";
    0x020905 AreaOffset, Continuation, SKIP,
        "The presentation space has a negative offset in its area, which the device lacks.";
    0x020B05 FieldId, Continuation, SKIP,
        "A self-defining field is unknown, out of order, missing or repeated.";
    0x020D10 ImageMissing, Continuation, "the symbol is presented without it",
        "No active resource is mapped to the local ID of a QR Code's image.";
    0x020D11 DataObjectId, Continuation, IGNORE_REST,
        "The host-assigned ID of a data object resource is out of range.";
    0x020D12 EntryLength, Continuation, IGNORE_REST,
        "A DORE or DORE2 entry has an invalid length.";
    0x020D16 DataObjectInUse, None, REPLACE,
        "A data object resource with this host-assigned ID is already active.";
    0x020D17 ImageType, Continuation, "the symbol is presented without it",
        "The resource that a QR Code names as its image is not a presentation object.";
    0x020E01 TripletLength, Continuation, IGNORE_REST,
        "A color or reset triplet has an invalid length.";
    0x020E02 ColorSpace, Both, RECOLOR,
        "A Color Specification triplet has an unknown color space.";
    0x020E03 ColorValue, Both, RECOLOR,
        "A Color Specification triplet has an invalid color, or one that the device lacks.";
    0x020E04 ColorPercentage, Both, "the largest percentage is used",
        "A highlight color's coverage or shading is over 100 percent.";
    0x020E05 ColorBitSize, Both, RECOLOR,
        "A component of a Color Specification triplet has an invalid number of bits.";
    0x021802 FontId, None, IGNORE_REST,
        "A font equivalence has an invalid local ID or host-assigned ID.";
    0x023401 CopySubgroup, None, IGNORE,
        "A copy subgroup of a Load Copy Control has an invalid length.";
    0x026002 PageUnitsX, None, IGNORE,
        "The logical page's X units per unit base are out of range.";
    0x026102 PageUnitsY, None, IGNORE,
        "The logical page's Y units per unit base differ from those along X.";
    0x026202 PageWidth, None, IGNORE,
        "The logical page's X extent is out of range.";
    0x026302 PageHeight, None, IGNORE,
        "The logical page's Y extent is out of range.";
    0x026402 PageUnitBase, None, IGNORE,
        "The logical page's unit base is unknown.";
    0x026802 InlineDirection, Alternate, UPRIGHT,
        "The logical page's inline direction is not a multiple of 90 degrees.";
    0x026902 BaselineDirection, Alternate, UPRIGHT,
        "The logical page's baseline direction is not at a right angle to its inline direction.";
    0x026A02 InitialInline, None, IGNORE,
        "The logical page's initial inline coordinate is out of range.";
    0x026B02 InitialBaseline, None, IGNORE,
        "The logical page's initial baseline coordinate is out of range.";
    0x028501 DeactivatedOverlayId, None, IGNORE,
        "The ID in a Deactivate Overlay is out of range.";
    0x028A01 DeactivatedSegmentId, None, IGNORE,
        "The ID in a Deactivate Page Segment is out of range.";
    0x029001 OverlayId, Continuation, IGNORE,
        "An overlay's ID is out of range.";
    0x029101 OverlayInUse, None, REPLACE,
        "An overlay with this ID is already active.";
    0x029201 OverlayMissing, Continuation, IGNORE,
        "No overlay with this ID is active.";
    0x029301 OverlayCycle, Continuation, IGNORE,
        "An overlay includes itself, directly or through others.";
    0x029302 OverlayOrientation, None, IGNORE,
        "An included overlay's orientation is not a multiple of 90 degrees.";
    0x029401 SegmentId, Continuation, IGNORE,
        "A page segment's ID is out of range.";
    0x029501 SegmentInUse, None, REPLACE,
        "A page segment with this ID is already active.";
    0x029601 SegmentMissing, Continuation, IGNORE,
        "No page segment with this ID is active.";
    0x029701 OverlayDepth, Continuation, IGNORE,
        "Overlays are nested too deeply.";
    0x02AD01 PageOffset, None, IGNORE,
        "An offset of the logical page is out of range.";
    0x02AD03 PageOrientation, None, IGNORE,
        "The logical page's orientation is not a multiple of 90 degrees.";
    0x02AE01 OverlayParameter, None, IGNORE,
        "An included overlay's type or offset is invalid.";
    0x02AF01 Storage, Refusal, IGNORE,
        "A page or the resources have grown past the receiver's limits.";
    0x086000 Position, Continuation, "it is left out",
        "A position rests on the current text position, which is not known.";
    0x800100 CommandCode, Continuation, IGNORE,
        "The command code is unknown.";
    0x800200 CommandSequence, None, IGNORE,
        "The command is not valid in the printer's state.";
}

/// What an IPDS exception ID means, in a sentence, if it is one that a [`Receiver`](super::Receiver)
/// can report: those of BCOCA's conditions, and those of the commands around a bar code object.
pub fn meaning(id: IpdsId) -> Option<&'static str> {
    let own = ROWS.iter().find(|row| row.id() == id).map(|row| row.meaning);
    own.or_else(|| Condition::all().find(|it| it.ipds_id() == id).map(Condition::meaning))
}

impl Row {
    fn id(&self) -> IpdsId {
        let [_, id @ ..] = self.id.to_be_bytes();
        IpdsId(id)
    }
}

impl Check {
    pub(super) fn id(self) -> IpdsId {
        ROWS[self as usize].id()
    }

    #[cold]
    pub(super) fn raise(self, found: impl Display, allowed: impl Display) -> Problem {
        let Row { remedy, action, .. } = ROWS[self as usize];
        let message = format!("{found}; allowed: {allowed}");
        Problem { id: self.id(), remedy, action, message, cause: 0, resource: None }
    }

    /// For a field whose value says it all.
    #[cold]
    pub(super) fn reject(
        self,
        field: &str,
        value: impl Into<u32>,
        allowed: impl Display,
    ) -> Problem {
        self.raise(format_args!("{field} is X'{:02X}'", value.into()), allowed)
    }
}

/// One occurrence of a [`Check`].
#[derive(Debug, Clone)]
pub(super) struct Problem {
    pub(super) id: IpdsId,
    pub(super) remedy: Remedy,
    /// What is done if the page goes on.
    pub(super) action: &'static str,
    pub(super) message: String,
    /// Which of the Reference's numbered causes it is.
    pub(super) cause: u16,
    /// The data object resource concerned.
    pub(super) resource: Option<u16>,
}

impl Problem {
    pub(super) fn with_cause(self, cause: u16) -> Self {
        Self { cause, ..self }
    }

    pub(super) fn with_action(self, action: &'static str) -> Self {
        Self { action, ..self }
    }

    pub(super) fn with_resource(self, id: u16) -> Self {
        Self { resource: Some(id), ..self }
    }
}
