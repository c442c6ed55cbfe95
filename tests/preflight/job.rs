//! Small jobs on letter paper, and what preflight finds in them.

use bcoca::generator::{BarCode, Data, Hri, SpecialFunctions};
use bcoca::preflight::{Finding, Preflight, Rule, Rules, Severity};
use bcoca::stream::{Placement, Reader, ipds, modca};
use bcoca::{Device, Point, Processor};

pub(crate) const PASSES: Option<Severity> = None;
pub(crate) const WARNS: Option<Severity> = Some(Severity::Warning);
pub(crate) const FAILS: Option<Severity> = Some(Severity::Error);

pub(crate) const WIDTH: f64 = 8.5;
pub(crate) const HEIGHT: f64 = 11.0;

/// One bar code object.
#[derive(Clone)]
pub(crate) struct Code<'a> {
    bar_code: BarCode<'a>,
    data: Data<'a>,
    area: Placement,
    origin: Point,
}

/// A symbol without HRI at (1, 1), in an area that is the whole page. Data that begins with a
/// parenthesis is GS1 data.
pub(crate) fn code<'a>(symbology: &str, text: &'a str) -> Code<'a> {
    let bar_code = BarCode::new(Device::default().symbology_named(symbology).unwrap());
    Code {
        bar_code: bar_code.with_hri(Hri::None),
        data: if text.starts_with('(') { Data::Gs1(text) } else { Data::Text(text) },
        area: Placement::new(0.0, 0.0, WIDTH, HEIGHT),
        origin: Point::new(1.0, 1.0),
    }
}

impl<'a> Code<'a> {
    pub(crate) fn with(self, change: impl FnOnce(BarCode<'a>) -> BarCode<'a>) -> Self {
        Self { bar_code: change(self.bar_code), ..self }
    }

    pub(crate) fn mils(self, mils: u8) -> Self {
        self.with(|it| it.with_module_width(mils))
    }

    pub(crate) fn functions(self, functions: SpecialFunctions<'a>) -> Self {
        self.with(|it| it.with_special_functions(functions))
    }

    /// Where the bars begin in the area.
    pub(crate) fn at(self, x: f64, y: f64) -> Self {
        Self { origin: Point::new(x, y), ..self }
    }

    pub(crate) fn within(self, area: Placement) -> Self {
        Self { area, ..self }
    }

    pub(crate) fn bytes(&self) -> (Vec<u8>, Vec<u8>) {
        (self.bar_code.bsd().unwrap(), self.bar_code.bsa(self.data, self.origin).unwrap())
    }

    /// The worst finding of a rule, with this alone on a page and a mil for each pel.
    #[track_caller]
    pub(crate) fn verdict(&self, rule: Rule) -> Option<Severity> {
        self.verdict_on(&device(1000), rule)
    }

    #[track_caller]
    pub(crate) fn verdict_on(&self, device: &Device, rule: Rule) -> Option<Severity> {
        verdict(&run(&[&piece([[self.clone()]])], device, "").0, rule)
    }
}

pub(crate) fn device(dpi: u16) -> Device {
    Device::default().with_resolution(Some(dpi))
}

/// A document without page groups, which is one piece.
pub(crate) fn piece<'a>(pages: impl IntoIterator<Item: AsRef<[Code<'a>]>>) -> Vec<u8> {
    let mut writer = modca::Writer::new(Vec::new());
    for codes in pages {
        writer.begin_page(WIDTH, HEIGHT).unwrap();
        for code in codes.as_ref() {
            let (bsd, bsa) = code.bytes();
            writer.bar_code(&code.area, &bsd, &[&bsa]).unwrap();
        }
        writer.end_page().unwrap();
    }
    writer.finish().unwrap()
}

/// The same pages as IPDS.
pub(crate) fn ipds_job<'a>(pages: impl IntoIterator<Item: AsRef<[Code<'a>]>>) -> Vec<u8> {
    let mut writer = ipds::Writer::new(Vec::new());
    for codes in pages {
        writer.begin_page(WIDTH, HEIGHT).unwrap();
        for code in codes.as_ref() {
            let (bsd, bsa) = code.bytes();
            writer.bar_code(&code.area, &bsd, &[&bsa]).unwrap();
        }
        writer.end_page().unwrap();
    }
    writer.finish().unwrap()
}

/// `rules` is what follows `format = 1`. The inputs are called `job1`, `job2` and so on.
pub(crate) fn run(inputs: &[&[u8]], device: &Device, rules: &str) -> (Vec<Finding>, Preflight) {
    let rules = Rules::read(format!("format = 1\n{rules}").as_bytes(), device).unwrap();
    let mut preflight = Preflight::new(rules.clone(), device).with_pictures();
    let (mut findings, mut processor) = (Vec::new(), Processor::new(device.clone()));
    for (index, input) in inputs.iter().enumerate() {
        preflight.begin_input(&format!("job{}", index + 1));
        let mut reader = rules.configure(Reader::new(*input, device).unwrap());
        while let Some(page) = reader.next_page().unwrap() {
            page.develop(&mut processor);
            findings.extend_from_slice(preflight.check_page(page));
        }
        findings.extend_from_slice(preflight.end_input());
    }
    (findings, preflight)
}

/// The findings of one page, with a mil for each pel.
pub(crate) fn findings(codes: &[Code<'_>]) -> Vec<Finding> {
    run(&[&piece([codes])], &device(1000), "").0
}

/// The worst finding of a rule. An exception would mean that a test's symbol was never judged.
#[track_caller]
pub(crate) fn verdict(findings: &[Finding], rule: Rule) -> Option<Severity> {
    let exception =
        findings.iter().find(|it| it.rule() == Rule::Exception && rule != Rule::Exception);
    assert!(exception.is_none(), "{exception:?}");
    findings.iter().filter(|finding| finding.rule() == rule).map(Finding::severity).max()
}
