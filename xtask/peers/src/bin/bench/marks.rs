//! A BSD and a BSA to every mark of the symbol and its HRI, beside Zint's vector output.

use std::hint::black_box;

use anyhow::{Result, ensure};
use bcoca::{Environment, Object, Processor, Rect, Transform};
use peers::zint::Zint;

use crate::objects::Settings;
use crate::timing::{time, time_zint};
use crate::{Class, PAYLOADS, Timings};

pub fn measure(class: &Class) -> Result<Timings> {
    let (settings, payloads) = (Settings::of(class.name)?, class.payloads(PAYLOADS));
    let bsd = settings.bar_code.bsd()?;
    let bsas = payloads.iter().map(|payload| settings.bsa(payload)).collect::<Result<Vec<_>>>()?;
    let environment = Environment::default()
        .with_object_area(Rect::new(0.0, 0.0, 7.5, 3.0))
        .with_page(Transform::translation(0.5, 0.5), 8.5, 11.0);
    let (mut processor, mut object) = (Processor::default(), Object::new());
    // The BSD is read anew for each symbol, and each mark is stored.
    let mut ours = |bsa: &Vec<u8>| {
        let _ = processor.process(black_box(&bsd), [bsa], &environment, &mut object);
        let marks = object.symbols().iter().flat_map(|symbol| symbol.marks());
        let count = marks.fold(0, |count, mark| {
            black_box(&mark);
            count + 1
        });
        (count, object.exceptions().len())
    };
    ensure!(
        bsas.iter().all(|bsa| matches!(ours(bsa), (30.., 0))),
        "a {} symbol is not whole",
        class.name
    );

    let (mut zint, data) = (
        Zint::new(settings.zint),
        payloads.iter().map(|it| settings.zint_data(it)).collect::<Vec<_>>(),
    );
    let theirs = |zint: &mut Zint, data: &String| {
        settings.encode_with_zint(zint, data).and_then(|()| zint.buffer_vector())
    };
    data.iter().try_for_each(|data| theirs(&mut zint, data))?;
    Ok(Timings { ours: time(&bsas, ours), peers: vec![time_zint(&data, &mut zint, theirs)] })
}

/// The same for a symbol on a new processor, which must first build its tables and placement map.
pub fn measure_first(class: &Class) -> Result<Timings> {
    let settings = Settings::of(class.name)?;
    let (bsd, payloads) = (settings.bar_code.bsd()?, class.payloads(50));
    let bsas = payloads.iter().map(|payload| settings.bsa(payload)).collect::<Result<Vec<_>>>()?;
    let ours = time(&bsas, |bsa| {
        let object = bcoca::process(&bsd, [bsa]).expect("a whole BSD");
        object.symbols().iter().flat_map(|symbol| symbol.marks()).map(black_box).count()
    });
    let theirs = |zint: &mut Zint, payload: &String| {
        settings
            .encode_with_zint(zint, &settings.zint_data(payload))
            .and_then(|()| zint.buffer_vector())
    };
    Ok(Timings { ours, peers: vec![time_zint(&payloads, &mut Zint::new(settings.zint), theirs)] })
}
