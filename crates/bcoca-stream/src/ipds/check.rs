//! The exceptions that IPDS has beyond BCOCA's, as far as the receiver raises them (chapter 16).

use std::fmt::Display;

use bcoca_core::{Condition, IpdsId};

use super::catalog;
use super::handling::Remedy;
use crate::FaultKind;

macro_rules! checks {
    ($($id:literal $name:ident, $action:expr, $meaning:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(super) enum Check {
            $($name,)*
        }

        /// In the order of the variants.
        const ROWS: &[Row] =
            &[$(Row { id: $id, action: $action, meaning: $meaning },)*];
    };
}

struct Row {
    id: u32,
    action: &'static str,
    meaning: &'static str,
}

const IGNORE: &str = "the command is ignored";
const IGNORE_KEYWORD: &str = "the keyword is ignored";
const IGNORE_REST: &str = "the rest of the list is ignored";
const SKIP: &str = "the bar code object is skipped";
const RECOLOR: &str = "another color is used";
const REPLACE: &str = "the new one replaces it";
const RESUME: &str = "reading resumes at the next sound command";
const UPRIGHT: &str = "0 and 90 degrees are used";

// ID, name, what is done if the page goes on, meaning.
checks! {
    0x020202 CommandLength, IGNORE,
        "A command's length is above X'7FFF', or wrong for that command.";
    0x020205 FieldLength, SKIP,
        "A self-defining field has an invalid length.";
    0x020302 HeaderLength, RESUME,
        "A command is shorter than its own header.";
    0x020305 AreaOrientation, SKIP,
        "The object area's orientation is not an angle, or the device lacks it.";
    0x020402 Continuation, IGNORE,
        "The host asked for the rest of a reply that has none, or did so without ARQ.";
    0x020405 ReferenceSystem, SKIP,
        "The object area's reference coordinate system is unknown.";
    0x020505 AreaUnitBase, SKIP,
        "The unit base of an object area or presentation space is unknown, or the device lacks it.";
    0x020605 AreaUnits, SKIP,
        "The units per unit base of an object area or presentation space are invalid, or the device lacks them.";
    0x020705 AreaExtent, SKIP,
        "An extent of an object area or presentation space is out of range.";
    0x020805 Mapping, SKIP,
        "The mapping option of a bar code object is not X'30', position.";
    0x020905 AreaOffset, SKIP,
        "The presentation space has a negative offset in its area, which the device lacks.";
    0x020B05 FieldId, SKIP,
        "A self-defining field is unknown, out of order, missing or repeated.";
    0x020D10 ImageMissing, "the symbol is presented without it",
        "No active resource is mapped to the local ID of a QR Code's image.";
    0x020D11 DataObjectId, IGNORE_REST,
        "The host-assigned ID of a data object resource is out of range.";
    0x020D12 EntryLength, IGNORE_REST,
        "A DORE or DORE2 entry has an invalid length.";
    0x020D16 DataObjectInUse, REPLACE,
        "A data object resource with this host-assigned ID is already active.";
    0x020D17 ImageType, "the symbol is presented without it",
        "The resource that a QR Code names as its image is not a presentation object.";
    0x020E01 TripletLength, IGNORE_REST,
        "A color or reset triplet has an invalid length.";
    0x020E02 ColorSpace, RECOLOR,
        "A Color Specification triplet has an unknown color space.";
    0x020E03 ColorValue, RECOLOR,
        "A Color Specification triplet has an invalid color, or one that the device lacks.";
    0x020E04 ColorPercentage, "the largest percentage is used",
        "A highlight color's coverage or shading is over 100 percent.";
    0x020E05 ColorBitSize, RECOLOR,
        "A component of a Color Specification triplet has an invalid number of bits.";
    0x021802 FontId, IGNORE_REST,
        "A font equivalence has an invalid local ID or host-assigned ID.";
    0x023101 Copies, "one copy is made",
        "A copy subgroup asks for no copies.";
    0x023201 Keyword, IGNORE,
        "A copy subgroup has an unknown keyword.";
    0x023401 CopySubgroup, IGNORE,
        "A copy subgroup of a Load Copy Control has an invalid length.";
    0x023601 Duplex, IGNORE,
        "A copy subgroup has an unknown kind of duplex.";
    0x023701 Partitions, "one page is put on a side",
        "A copy subgroup asks for no pages on a side, or more than four.";
    0x023803 HalfOverlayId, IGNORE,
        "A copy subgroup has only one of the two keywords of a medium overlay's ID.";
    0x023804 HalfFormId, IGNORE,
        "A copy subgroup has only one of the two keywords of a preprinted form overlay's ID.";
    0x023810 RepeatedForm, IGNORE_KEYWORD,
        "A copy subgroup has more than one preprinted form overlay.";
    0x023811 FormId, IGNORE_KEYWORD,
        "The ID of a preprinted form overlay is out of range.";
    0x025503 SavedPage, IGNORE,
        "The group of a saved page is not in the printer.";
    0x025C02 UserArea, IGNORE,
        "A Define User Area has an invalid value.";
    0x026002 PageUnitsX, IGNORE,
        "The logical page's X units per unit base are out of range.";
    0x026102 PageUnitsY, IGNORE,
        "The logical page's Y units per unit base differ from those along X.";
    0x026202 PageWidth, IGNORE,
        "The logical page's X extent is out of range.";
    0x026302 PageHeight, IGNORE,
        "The logical page's Y extent is out of range.";
    0x026402 PageUnitBase, IGNORE,
        "The logical page's unit base is unknown.";
    0x026802 InlineDirection, UPRIGHT,
        "The logical page's inline direction is not a multiple of 90 degrees.";
    0x026902 BaselineDirection, UPRIGHT,
        "The logical page's baseline direction is not at a right angle to its inline direction.";
    0x026A02 InitialInline, IGNORE,
        "The logical page's initial inline coordinate is out of range.";
    0x026B02 InitialBaseline, IGNORE,
        "The logical page's initial baseline coordinate is out of range.";
    0x026F02 MediaOrigin, IGNORE,
        "A Set Media Origin names no corner of the sheet.";
    0x027002 MediaUnits, IGNORE,
        "The units per unit base of a Set Media Size are out of range.";
    0x027202 MediaWidth, IGNORE,
        "The X extent of a Set Media Size is out of range.";
    0x027302 MediaHeight, IGNORE,
        "The Y extent of a Set Media Size is out of range.";
    0x027402 MediaUnitBase, IGNORE,
        "The unit base of a Set Media Size is unknown.";
    0x028501 DeactivatedOverlayId, IGNORE,
        "The ID in a Deactivate Overlay is out of range.";
    0x028A01 DeactivatedSegmentId, IGNORE,
        "The ID in a Deactivate Page Segment is out of range.";
    0x028F01 ActivationEntry, IGNORE_REST,
        "An entry of an Activate Resource is invalid.";
    0x028F02 Activation, IGNORE_REST,
        "The resource that an Activate Resource names is not resident.";
    0x029001 OverlayId, IGNORE,
        "An overlay's ID is out of range.";
    0x029101 OverlayInUse, REPLACE,
        "An overlay with this ID is already active.";
    0x029102 ResourceQuery, IGNORE,
        "A Request Resource List has an invalid query type, entry or continuation.";
    0x029201 OverlayMissing, IGNORE,
        "No overlay with this ID is active.";
    0x029301 OverlayCycle, IGNORE,
        "An overlay includes itself, directly or through others.";
    0x029302 OverlayOrientation, IGNORE,
        "An included overlay's orientation is not a multiple of 90 degrees.";
    0x029401 SegmentId, IGNORE,
        "A page segment's ID is out of range.";
    0x029501 SegmentInUse, REPLACE,
        "A page segment with this ID is already active.";
    0x029502 CounterUpdate, IGNORE,
        "A Page Counters Control asks for an unknown update.";
    0x029601 SegmentMissing, IGNORE,
        "No page segment with this ID is active.";
    0x029701 OverlayDepth, IGNORE,
        "Overlays are nested too deeply.";
    0x029D01 Encrypted, SKIP,
        "The data is encrypted, and the printer cannot decrypt it.";
    0x02AD01 PageOffset, IGNORE,
        "An offset of the logical page is out of range.";
    0x02AD02 PagePlacement, IGNORE,
        "A Logical Page Position names a partition or a side that the sheet lacks.";
    0x02AD03 PageOrientation, IGNORE,
        "The logical page's orientation is not a multiple of 90 degrees.";
    0x02AE01 OverlayParameter, IGNORE,
        "An included overlay's type or offset is invalid.";
    0x02AF01 Storage, IGNORE,
        "A page or the resources have grown past the receiver's limits.";
    0x02C001 MixedDuplex, IGNORE,
        "The copy subgroups of a front and its back have different kinds of duplex.";
    0x02C002 MixedPartitions, IGNORE,
        "Copy subgroups differ in the number of pages on a side.";
    0x02C003 RepeatedPartitions, IGNORE,
        "A copy subgroup has more than one N-up keyword.";
    0x02C101 RepeatedDuplex, IGNORE,
        "A copy subgroup has more than one keyword for simplex or duplex.";
    0x02C201 OddSubgroups, IGNORE,
        "A Load Copy Control has an odd number of duplex copy subgroups.";
    0x02C301 SimplexAndDuplex, IGNORE,
        "A Load Copy Control has both simplex and duplex copy subgroups.";
    0x02C401 UnequalCopies, IGNORE,
        "The copy subgroups of a front and its back ask for different numbers of copies.";
    0x086000 Position, "it is left out",
        "A position rests on the current text position, which is not known.";
    0x800100 CommandCode, IGNORE,
        "The command code is unknown.";
    0x800200 CommandSequence, IGNORE,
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
        let mut problem = Problem::new(self.id(), format!("{found}; allowed: {allowed}"));
        match self {
            // Their substitutes in the Reference are for text.
            Self::FontId => problem.remedy = Remedy::None,
            Self::Encrypted => problem.remedy = Remedy::Continuation,
            _ => {}
        }
        Problem { action: ROWS[self as usize].action, kind: self.kind(), ..problem }
    }

    fn kind(self) -> FaultKind {
        use Check::*;
        match self {
            Storage | OverlayDepth => FaultKind::Limit,
            ImageMissing | ImageType | DataObjectInUse | Activation | OverlayInUse
            | OverlayMissing | OverlayCycle | SegmentInUse | SegmentMissing => FaultKind::Resource,
            AreaOffset | SavedPage => FaultKind::Unsupported,
            Encrypted | Position => FaultKind::Unchecked,
            _ => FaultKind::Syntax,
        }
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
    pub(super) action_code: u8,
    pub(super) remedy: Remedy,
    pub(super) kind: FaultKind,
    /// What is done if the page goes on.
    pub(super) action: &'static str,
    pub(super) message: String,
    /// Which of the Reference's numbered causes it is.
    pub(super) cause: u16,
    /// The data object resource concerned.
    pub(super) resource: Option<u16>,
}

impl Problem {
    /// With the action code and the remedy that the Reference gives its ID.
    pub(super) fn new(id: IpdsId, message: String) -> Self {
        Self {
            id,
            action_code: catalog::action_code(id),
            remedy: catalog::remedy(id),
            kind: FaultKind::Syntax,
            action: "the page goes on",
            message,
            cause: 0,
            resource: None,
        }
    }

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
