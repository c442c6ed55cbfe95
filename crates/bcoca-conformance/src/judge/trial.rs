//! What a vector's page should give on the receiver that is judged, if the vector applies to it.

use anyhow::Result;
use bcoca_core::{Device, Object, Processor, Subset, Symbol};
use bcoca_stream::ipds::{Event, Receiver, Sense};
use bcoca_stream::{Page, Reader};

use super::Raised;
use crate::check;
use crate::export::{self, Stream};
use crate::suite::Case;

pub(crate) struct Trial<'a> {
    pub(crate) case: &'a Case,
    /// Developed.
    pub(crate) page: Page,
    /// What this processor reports. IPDS goes on after some exceptions and ends the page at others,
    /// so these may be more or fewer than the vector's own.
    pub(crate) raised: Vec<Raised>,
    /// Whether the vector's outcome depends on a device that the receiver is not known to be.
    pub(crate) may_be_another_device: bool,
}

impl<'a> Trial<'a> {
    /// The inner error is why the vector is skipped.
    pub(crate) fn new(
        case: &'a Case,
        stream: Stream,
        receiver: Option<&Device>,
    ) -> Result<Result<Self, String>> {
        let bytes = match export::single_page(case, stream)? {
            Ok(bytes) => bytes,
            Err(reason) => return Ok(Err(format!("its page is blank in this stream: {reason}"))),
        };
        if !check::differences(case).is_empty() {
            return Ok(Err("this processor does not meet it, and so cannot judge by it".into()));
        }
        let develop = |device: &Device| {
            let mut page = Page::new();
            Reader::new(&bytes[..], device)?.read_page(&mut page)?;
            page.develop(&mut Processor::new(device.clone()));
            anyhow::Ok(page)
        };
        let (assumed, usual) = (case.device.device(), Device::default());
        let (on_assumed, likely) = (develop(&assumed)?, receiver.unwrap_or(&usual));
        let on_likely = develop(likely)?;
        // The vector applies if the two devices do the same with its page, but for the pels.
        let is_about_pels = ![None, usual.resolution()].contains(&assumed.resolution());
        let applies = (!is_about_pels || assumed.resolution() == likely.resolution())
            && match (object(&on_assumed), object(&on_likely)) {
                (Some(one), Some(other)) => alike(one, other),
                (one, other) => one.is_none() && other.is_none(),
            };
        let (page, device) = match receiver {
            Some(_) if !applies => return Ok(Err("it assumes another device".into())),
            Some(receiver) => (on_likely, receiver.clone()),
            None => (on_assumed, assumed),
        };
        let raised = match stream {
            Stream::Afp => {
                let reports = page.objects().iter().flat_map(|placed| placed.reports());
                let raised = reports.map(|it| Raised {
                    id: it.exception.condition().ipds_id(),
                    terminates: Some(it.terminates),
                    cause: None,
                });
                raised.collect()
            }
            Stream::Ipds => nacks(&bytes, device),
        };
        Ok(Ok(Self { case, page, raised, may_be_another_device: !applies }))
    }
}

fn nacks(commands: &[u8], device: Device) -> Vec<Raised> {
    /// No Operation with the flag that asks for a reply. A printer gives one NACK for each.
    const ASK: [u8; 5] = [0x00, 0x05, 0xD6, 0x03, 0x80];
    let (mut receiver, mut raised) = (Receiver::new(device), Vec::new());
    let mut has_nack_for = |commands| {
        let before = raised.len();
        receiver.feed(commands);
        while let Some(event) = receiver.next_event() {
            if let Event::Nack(reply) = event {
                let sense = reply.last_chunk::<{ Sense::LENGTH }>().and_then(|it| Sense::parse(it));
                raised.extend(sense.as_ref().map(Raised::from));
            }
        }
        raised.len() > before
    };
    has_nack_for(commands);
    while has_nack_for(&ASK) {}
    raised
}

fn object(page: &Page) -> Option<&Object> {
    page.objects().first()?.object()
}

fn alike(one: &Object, other: &Object) -> bool {
    /// Whole pels alone never change a symbol's width by more than this.
    const ROUNDING: f64 = 1.5;
    let conditions = |object: &Object| {
        let exceptions = object.exceptions().iter();
        exceptions.map(|it| (it.condition(), it.symbol(), it.terminates())).collect::<Vec<_>>()
    };
    let drawn_alike = |(one, other): (&Symbol, &Symbol)| {
        let widths = [one, other].map(|symbol| symbol.bounds().width);
        (one.pattern(), one.hri(), one.color()) == (other.pattern(), other.hri(), other.color())
            && widths[0].max(widths[1]) <= ROUNDING * widths[0].min(widths[1])
    };
    conditions(one) == conditions(other)
        && one.symbols().len() == other.symbols().len()
        && one.symbols().iter().zip(other.symbols()).all(drawn_alike)
}

/// The smallest subset whose receivers should do what the vector says.
pub(super) fn subset(case: &Case) -> &'static str {
    let object = case.process(&case.input);
    let is_of = |subset| {
        let device = case.device.clone().with_subset(subset).device();
        alike(&object, &case.process_on(device, &case.input))
    };
    let subsets = [(Subset::Bcd1, SUBSETS[0]), (Subset::Bcd2, SUBSETS[1])];
    subsets.into_iter().find(|&(subset, _)| is_of(subset)).map_or(SUBSETS[2], |(_, name)| name)
}

pub(super) const SUBSETS: [&str; 3] = ["BCD1", "BCD2", "beyond BCD2"];
