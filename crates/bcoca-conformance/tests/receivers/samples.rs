//! A symbol of each symbology with random data, and the job that asks for it.

use bcoca::generator::{BarCode, Data};
use bcoca_core::{Angle, Device, Environment, Object, Processor, Rect, Transform};
use bcoca_stream::{Placement, modca};
use fastrand::Rng;

/// The form of each symbology's data. `9` is any digit, `A` any capital or digit, `*` mixed text of
/// any length and `c` a GS1 check digit. After `=`, all stands for itself up to the next `=`.
#[rustfmt::skip]
pub(crate) const FORMS: [(&str, &str); 46] = [
    ("code39", "AAAAAA"), ("msi", "999999"), ("code93", "AAAAAAAA"), ("codabar", "=A=999999B"),
    ("industrial-2of5", "999999"), ("matrix-2of5", "999999"), ("itf", "99999999"),
    ("upc-a", "99999999999"), ("upc-e", "9999100007"), ("ean8", "9999999"), ("ean13", "999999999999"),
    ("upc-supplement-2", "99"), ("upc-supplement-5", "99999"),
    ("ean-supplement-2", "99"), ("ean-supplement-5", "99999"),
    ("upc-a+2", "0999999999999"), ("upc-a+5", "0999999999999999"),
    ("upc-e+2", "999910000799"), ("upc-e+5", "999910000799999"),
    ("ean13+2", "99999999999999"), ("ean13+5", "99999999999999999"),
    ("code128", "Ab99999A"), ("gs1-128", "(10)999AA9"),
    ("usps-container", "=99=M123456-----=999999=9"), ("usps-package", "=93748901=99999999999999"),
    ("postnet", "999999999"), ("planet", "99999999999"), ("rm4scc", "AA99AA9A"), ("kix", "9999GG99"),
    ("japan-post", "99999999-99-9"), ("australia-post", "99999999"),
    ("intelligent-mail", "0199999999999999999999999"), ("mailmark", "21B9999999999=JW5O9QA6Y"),
    ("databar", "9999999999999c"), ("databar-truncated", "9999999999999c"),
    ("databar-stacked", "9999999999999c"), ("databar-stacked-omni", "9999999999999c"),
    ("databar-limited", "1999999999999c"), ("databar-expanded", "(10)AA99A"),
    ("databar-expanded-stacked", "(21)99AAA9999A"),
    ("aztec", "*"), ("data-matrix", "*"), ("han-xin", "*"), ("maxicode", "*"), ("pdf417", "*"), ("qr", "*"),
];

/// The object area, which fills the page, and the symbol's origin in it. All are in inches.
const AREA: [f64; 2] = [7.5, 3.6];
pub(crate) const ORIGIN: [f64; 2] = [0.9, 0.8];

#[derive(Clone)]
pub(crate) struct Sample {
    pub(crate) symbology: &'static str,
    pub(crate) data: String,
    pub(crate) bsd: Vec<u8>,
    pub(crate) bsas: Vec<Vec<u8>>,
    /// Of the object area, a multiple of 90.
    pub(crate) degrees: u16,
}

impl Sample {
    /// With a module of so many mils and a height of 40 modules, where the symbology has a choice.
    pub(crate) fn random(symbology: &'static str, mils: u8, rng: &mut Rng) -> Self {
        let (_, form) = FORMS.iter().find(|(name, _)| *name == symbology).unwrap();
        Self::new(symbology, &fill(form, rng), mils, |bar_code| bar_code)
    }

    pub(crate) fn new<'a>(
        symbology: &'static str,
        data: &str,
        mils: u8,
        amend: impl FnOnce(BarCode<'a>) -> BarCode<'a>,
    ) -> Self {
        let device = Device::default();
        let plain = BarCode::new(device.symbology_named(symbology).unwrap());
        let sized = plain.clone().with_module_width(mils);
        let tall = sized.clone().with_height(0.04 * f64::from(mils));
        let bar_code = amend(match symbology {
            "code39" | "codabar" | "msi" => tall.with_ratio(2.0),
            "industrial-2of5" | "matrix-2of5" | "itf" => tall.with_ratio(3.0),
            "usps-container" => plain.with_module_width(25),
            "usps-package" => plain.with_module_width(16),
            "pdf417" => sized.with_height(0.003 * f64::from(mils)),
            "aztec" | "data-matrix" | "han-xin" | "qr" | "qr-with-image" => sized,
            "databar-stacked" | "databar-expanded-stacked" => sized,
            _ if is_postal(symbology) || symbology == "maxicode" => plain,
            _ => tall,
        });
        let typed = if data.starts_with('(') && data.contains(')') && !is_2d(symbology) {
            Data::Gs1(data)
        } else {
            Data::Text(data)
        };
        let made = bar_code
            .generate(typed, &device)
            .unwrap_or_else(|it| panic!("{symbology} {data}: {it}"));
        let (mut bsd, mut bsa) = (made.bsd().to_vec(), made.bsa().to_vec());
        bsd[6..10].fill(0xFF);
        bsa[1..5]
            .copy_from_slice(ORIGIN.map(|it| ((it * 1440.0) as u16).to_be_bytes()).as_flattened());
        Self { symbology, data: data.into(), bsd, bsas: vec![bsa], degrees: 0 }
    }

    pub(crate) fn page_size(&self) -> [f64; 2] {
        if self.degrees.is_multiple_of(180) { AREA } else { [AREA[1], AREA[0]] }
    }

    fn area_origin(&self) -> [f64; 2] {
        let [width, height] = self.page_size();
        [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]][usize::from(self.degrees / 90)]
    }

    /// The object as a device draws it, after a `change` of inches in the object area.
    pub(crate) fn object(&self, device: &Device, change: Transform) -> Object {
        let [x, y] = self.area_origin();
        let turn = Transform::rotation(Angle::from_degrees(self.degrees));
        let to_page = change.then(&turn).then(&Transform::translation(x, y));
        let environment = Environment::default()
            .with_object_area(Rect::new(0.0, 0.0, AREA[0], AREA[1]))
            .with_page(to_page, 100.0, 100.0);
        let mut object = Object::new();
        Processor::new(device.clone())
            .process(&self.bsd, &self.bsas, &environment, &mut object)
            .unwrap();
        object
    }
}

pub(crate) fn is_postal(symbology: &str) -> bool {
    let others = ["postnet", "planet", "rm4scc", "kix", "intelligent-mail", "mailmark"];
    symbology.ends_with("-post") || others.contains(&symbology)
}

pub(crate) fn is_2d(symbology: &str) -> bool {
    FORMS.contains(&(symbology, "*"))
}

/// An AFP file with a page for each sample.
pub(crate) fn job<'a>(samples: impl IntoIterator<Item = &'a Sample>) -> Vec<u8> {
    let mut writer = modca::Writer::new(Vec::new());
    for sample in samples {
        let ([width, height], [x, y]) = (sample.page_size(), sample.area_origin());
        let area =
            Placement::new(x, y, AREA[0], AREA[1]).with_angle(Angle::from_degrees(sample.degrees));
        writer.begin_page(width, height).unwrap();
        writer
            .bar_code(&area, &sample.bsd, &Vec::from_iter(sample.bsas.iter().map(Vec::as_slice)))
            .unwrap();
        writer.end_page().unwrap();
    }
    writer.finish().unwrap()
}

fn fill(form: &str, rng: &mut Rng) -> String {
    const SETS: [&str; 5] = [
        "0123456789",
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
        "abcdefghij klmnopqrstuvwxyz",
        ".,:/-%*@_",
        "äéñßÆ",
    ];
    let pick = |rng: &mut Rng, set: &str| rng.choice(Vec::from_iter(set.chars())).unwrap();
    let (mut data, mut is_literal) = (String::new(), false);
    for letter in form.chars() {
        match letter {
            '=' => is_literal = !is_literal,
            _ if is_literal => data.push(letter),
            '9' => data.push(pick(rng, SETS[0])),
            'A' => data.push(pick(rng, SETS[1])),
            'c' => {
                let weighted = data.bytes().rev().zip([3, 1].into_iter().cycle());
                let sum: u32 =
                    weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
                data += &((10 - sum % 10) % 10).to_string();
            }
            '*' => {
                for _ in 0..rng.usize(2..6) {
                    let set = rng.choice(SETS).unwrap();
                    let longest = if set.is_ascii() { 10 } else { 3 };
                    (0..rng.usize(1..=longest)).for_each(|_| data.push(pick(rng, set)));
                }
            }
            _ => data.push(letter),
        }
    }
    data
}
