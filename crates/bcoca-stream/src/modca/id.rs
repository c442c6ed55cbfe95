//! Structured field identifiers [Type Codes; Category Codes].

use std::fmt;

use super::framing::INTRODUCER;

/// The type and category codes of a structured field.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Id(pub(crate) u16);

macro_rules! identifiers {
    ($($acronym:ident $code:literal $name:literal,)*) => {
        impl Id {
            $(pub(crate) const $acronym: Self = Self($code);)*
        }

        impl fmt::Display for Id {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match *self {
                    $(Self::$acronym => f.write_str(concat!($name, " (", stringify!($acronym), ")")),)*
                    Self(code) => write!(f, "structured field X'D3{code:04X}'"),
                }
            }
        }
    };
}

identifiers! {
    BAG 0xA8C9 "Begin Active Environment Group",
    BBC 0xA8EB "Begin Bar Code Object",
    BCF 0xA88A "Begin Coded Font",
    BCP 0xA887 "Begin Code Page",
    BDA 0xEEEB "Bar Code Data",
    BDD 0xA6EB "Bar Code Data Descriptor",
    BDI 0xA8A7 "Begin Document Index",
    BDM 0xA8CA "Begin Data Map",
    BDT 0xA8A8 "Begin Document",
    BFM 0xA8CD "Begin Form Map",
    BFN 0xA889 "Begin Font",
    BIM 0xA8FB "Begin Image Object",
    BMM 0xA8CC "Begin Medium Map",
    BMO 0xA8DF "Begin Overlay",
    BNG 0xA8AD "Begin Named Page Group",
    BOC 0xA892 "Begin Object Container",
    BOG 0xA8C7 "Begin Object Environment Group",
    BPF 0xA8A5 "Begin Print File",
    BPG 0xA8AF "Begin Page",
    BPM 0xA8CB "Begin Page Map",
    BPS 0xA85F "Begin Page Segment",
    BRG 0xA8C6 "Begin Resource Group",
    BRS 0xA8CE "Begin Resource",
    EAG 0xA9C9 "End Active Environment Group",
    EBC 0xA9EB "End Bar Code Object",
    EDI 0xA9A7 "End Document Index",
    EDT 0xA9A8 "End Document",
    EIM 0xA9FB "End Image Object",
    EMO 0xA9DF "End Overlay",
    ENG 0xA9AD "End Named Page Group",
    EOC 0xA992 "End Object Container",
    EOG 0xA9C7 "End Object Environment Group",
    EPF 0xA9A5 "End Print File",
    EPG 0xA9AF "End Page",
    ERG 0xA9C6 "End Resource Group",
    ERS 0xA9CE "End Resource",
    IDD 0xA6FB "Image Data Descriptor",
    IEL 0xB2A7 "Index Element",
    IMM 0xABCC "Invoke Medium Map",
    IOB 0xAFC3 "Include Object",
    IPD 0xEEFB "Image Picture Data",
    IPG 0xAFAF "Include Page",
    IPO 0xAFD8 "Include Page Overlay",
    IPS 0xAF5F "Include Page Segment",
    MBC 0xABEB "Map Bar Code Object",
    MCC 0xA288 "Medium Copy Count",
    MCF 0xAB8A "Map Coded Font",
    MCF1 0xB18A "Map Coded Font Format 1",
    MDD 0xA688 "Medium Descriptor",
    MDR 0xABC3 "Map Data Resource",
    MFC 0xA088 "Medium Finishing Control",
    MMC 0xA788 "Medium Modification Control",
    MMD 0xABCD "Map Media Destination",
    MMO 0xB1DF "Map Medium Overlay",
    MMT 0xAB88 "Map Media Type",
    MPS 0xB15F "Map Page Segment",
    NOP 0xEEEE "No Operation",
    OBD 0xA66B "Object Area Descriptor",
    OBP 0xAC6B "Object Area Position",
    OCD 0xEE92 "Object Container Data",
    PEC 0xA7A8 "Presentation Environment Control",
    PGD 0xA6AF "Page Descriptor",
    PGP 0xB1AF "Page Position",
    PGP1 0xACAF "Page Position Format 1",
    PMC 0xA7AF "Page Modification Control",
    TLE 0xA090 "Tag Logical Element",
}

impl Id {
    /// The first byte of every identifier.
    pub(crate) const CLASS: u8 = 0xD3;

    const BEGIN: u8 = 0xA8;
    const END: u8 = 0xA9;
    const DATA: u8 = 0xEE;

    const fn type_code(self) -> u8 {
        self.0.to_be_bytes()[0]
    }

    /// Whether MO:DCA, FOCA or line data has fields of its type.
    pub(crate) fn has_known_type(self) -> bool {
        matches!(self.type_code(), 0x8C | 0xA0..=0xB4 | Self::DATA)
    }

    #[inline]
    pub(crate) fn is_begin_or_end(self) -> bool {
        matches!(self.type_code(), Self::BEGIN | Self::END)
    }

    /// Whether its data simply runs on in the next such field, as text and images do.
    pub(crate) fn is_continuous(self) -> bool {
        self.type_code() == Self::DATA && self != Self::BDA
    }

    /// Whether it begins or ends a page, an overlay or something larger. No object holds these.
    #[inline]
    pub(crate) fn is_boundary(self) -> bool {
        let begin = Self(self.0 & !0x0100);
        matches!(begin, Self::BPF | Self::BDT | Self::BPG | Self::BRG | Self::BRS | Self::BMO)
    }

    /// The introducer of a field without flags that has so many bytes of data.
    #[inline]
    pub(crate) fn introducer(self, data: usize) -> [u8; INTRODUCER] {
        let [high, low] = ((INTRODUCER + data) as u16).to_be_bytes();
        let [type_code, category] = self.0.to_be_bytes();
        [high, low, Self::CLASS, type_code, category, 0, 0, 0]
    }

    /// The End field of a Begin field.
    pub(crate) const fn end(self) -> Self {
        Self(self.0 | 0x0100)
    }
}
