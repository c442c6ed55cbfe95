//! The fields that give a resource's type, which changes when its object is replaced.

use crate::modca::fields::Field;
use crate::modca::flatten::Form;
use crate::modca::id::Id;
use crate::modca::include::{BAR_CODE, OBJECT_TYPE, Overrides};
use crate::modca::name::{Name, TOKEN};
use crate::modca::resource::Kind;
use crate::modca::triplet::{self, triplets};

/// Where a Begin Resource has its triplets.
const BRS_TRIPLETS: usize = TOKEN + 2;
const BAR_CODE_RESOURCE: u8 = 0x05;

/// A resource's name, which is unique within its type and its print file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) print_file: u64,
    pub(super) kind: Kind,
    pub(super) name: String,
}

/// A Begin Resource or an Include Object, which gives a resource's name and type.
pub(super) struct Typed {
    /// That of a bar code resource of this name.
    pub(super) key: Key,
    pub(super) code: Option<u8>,
    /// Where in the field's data the type is.
    pub(super) type_index: Option<usize>,
    /// Where its mapping option is.
    pub(super) mapping_index: Option<usize>,
    pub(super) is_include: bool,
}

impl Typed {
    pub(super) fn of(field: &Field<'_>, print_file: u64) -> Self {
        let is_include = field.id == Id::IOB;
        let start = if is_include { Overrides::LENGTH } else { BRS_TRIPLETS };
        let contents_of = |id| {
            let mut index = start;
            triplets(field.data.get(start..)?).find_map(|triplet| {
                let contents = index + 2;
                index += triplet.0.len();
                (triplet.id() == id && contents < index).then_some(contents)
            })
        };
        let type_index =
            if is_include { Some(OBJECT_TYPE) } else { contents_of(triplet::RESOURCE_OBJECT_TYPE) };
        let name = Name::of(field.data, start).decode();
        Self {
            key: Key { print_file, kind: Kind::BarCode, name },
            code: type_index.and_then(|index| field.data.get(index).copied()),
            type_index,
            mapping_index: contents_of(triplet::MAPPING_OPTION),
            is_include,
        }
    }

    pub(super) fn is_bar_code(&self) -> bool {
        self.code == Some(if self.is_include { BAR_CODE } else { BAR_CODE_RESOURCE })
    }

    /// The code that its kind of field has for a form.
    pub(super) fn code_of(&self, form: Form) -> u8 {
        if self.is_include { form.category() } else { form.resource_type() }
    }
}
