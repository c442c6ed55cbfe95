//! Which command may follow which ("IPDS Operating States", Table 11).

use std::fmt;

use super::command::Code;

/// What is being received.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Level {
    #[default]
    Home,
    Page,
    Overlay,
    Segment,
}

/// What a control command opens and an End closes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    /// No symbol has come yet, so metadata still may.
    NewBarCode,
    BarCode,
    Text,
    Graphics,
    ImImage,
    IoImage,
    Container,
    Font,
    CodePage,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct State {
    pub(super) level: Level,
    pub(super) block: Option<Block>,
    /// Metadata has an End of its own, and can stand within a block.
    pub(super) metadata: bool,
}

impl State {
    pub(super) const HOME: Self = Self::at(Level::Home);

    pub(super) const fn at(level: Level) -> Self {
        Self { level, block: None, metadata: false }
    }

    /// The state that a command leads to; `None` if it is not valid in this one.
    pub(super) fn after(self, code: Code) -> Option<Self> {
        use {Block::*, Code::*};
        if is_valid_anywhere(code) {
            return Some(self);
        }
        if self.metadata {
            return matches!(code, WriteMetadata | End)
                .then_some(Self { metadata: code != End, ..self });
        }
        match (self.block, code) {
            (block, WriteMetadataControl) if block != Some(BarCode) => {
                Some(Self { metadata: true, ..self })
            }
            (Some(_), End) => Some(Self::at(self.level)),
            (Some(NewBarCode | BarCode), WriteBarCode) => {
                Some(Self { block: Some(BarCode), ..self })
            }
            (Some(Text), WriteText)
            | (Some(Graphics), WriteGraphics)
            | (Some(ImImage), WriteImage)
            | (Some(IoImage), WriteImage2)
            | (Some(Container), WriteObjectContainer)
            | (Some(Font), LoadFont)
            | (Some(CodePage), LoadCodePage) => Some(self),
            (Some(_), _) => None,
            (None, _) => levels_of(code).contains(&self.level).then(|| self.opened_by(code)),
        }
    }

    /// Whether the commands are a bar code object's own.
    pub(super) fn is_bar_code(self) -> bool {
        matches!(self.block, Some(Block::NewBarCode | Block::BarCode))
    }

    fn opened_by(self, code: Code) -> Self {
        let block = match code {
            Code::BeginPage => return Self::at(Level::Page),
            Code::BeginOverlay => return Self::at(Level::Overlay),
            Code::BeginPageSegment => return Self::at(Level::Segment),
            Code::EndPage => return Self::HOME,
            Code::WriteBarCodeControl => Block::NewBarCode,
            Code::WriteTextControl => Block::Text,
            Code::WriteGraphicsControl => Block::Graphics,
            Code::WriteImageControl => Block::ImImage,
            Code::WriteImageControl2 => Block::IoImage,
            Code::WriteObjectContainerControl => Block::Container,
            Code::LoadFontControl | Code::LoadFontCharacterSetControl => Block::Font,
            Code::LoadCodePageControl => Block::CodePage,
            _ => return self,
        };
        Self { block: Some(block), ..self }
    }
}

pub(super) fn is_valid_anywhere(code: Code) -> bool {
    use Code::*;
    matches!(code, NoOperation | ExecuteOrderAnystate | SetHomeState | SenseTypeAndModel)
}

/// Whether a command cannot be part of a page, overlay or page segment.
pub(super) fn is_for_home_only(code: Code) -> bool {
    levels_of(code) == [Level::Home]
}

/// Where a command may stand outside any block.
fn levels_of(code: Code) -> &'static [Level] {
    use {Code::*, Level::*};
    match code {
        NoOperation
        | ExecuteOrderAnystate
        | SetHomeState
        | SenseTypeAndModel
        | LoadFontEquivalence
        | DataObjectResourceEquivalence
        | DataObjectResourceEquivalence2
        | WriteImageControl2
        | WriteMetadataControl => &[Home, Page, Overlay, Segment],
        EndPage | WriteText | WriteBarCodeControl | WriteGraphicsControl | WriteImageControl => {
            &[Page, Overlay, Segment]
        }
        WriteObjectContainerControl => &[Home, Page, Overlay],
        IncludeOverlay | IncludePageSegment | IncludeDataObject | WriteTextControl => {
            &[Page, Overlay]
        }
        IncludeSavedPage => &[Page],
        End | WriteBarCode | WriteGraphics | WriteImage | WriteImage2 | WriteObjectContainer
        | LoadFont | LoadCodePage | WriteMetadata => &[],
        _ => &[Home],
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match (self.block, self.level) {
            _ if self.metadata => "metadata",
            (Some(Block::NewBarCode | Block::BarCode), _) => "bar code",
            (Some(Block::Text), _) => "text",
            (Some(Block::Graphics), _) => "graphics",
            (Some(Block::ImImage), _) => "IM-image",
            (Some(Block::IoImage), _) => "IO-image",
            (Some(Block::Container), _) => "object container",
            (Some(Block::Font), _) => "font",
            (Some(Block::CodePage), _) => "code page",
            (None, Level::Home) => "home",
            (None, Level::Page) => "page",
            (None, Level::Overlay) => "overlay",
            (None, Level::Segment) => "page segment",
        };
        write!(f, "{name} state")
    }
}
