//! Takes an object through its steps: parse, validate, encode, lay out.

use crate::bsa::Bsa;
use crate::descriptor::Descriptor;
use crate::develop::develop;
use crate::family::Encoders;
use crate::report::Report;
use crate::symbology::HeightRule;
use crate::{Bsd, Device, Environment, Exception, Object, ShortBsd, Symbol, lenient};

/// Processes one object on the default [`Device`], with no limit but its own presentation space.
///
/// `bsd` may be followed by triplets.
///
/// # Errors
/// If `bsd` has fewer than 23 bytes. Every other fault is an exception of the object.
pub fn process(bsd: &[u8], bsas: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Object, ShortBsd> {
    let mut object = Object::new();
    Processor::default().process(bsd, bsas, &Environment::default(), &mut object)?;
    Ok(object)
}

/// A bar code object processor for one [`Device`]. Keep one for each thread: it holds the tables
/// that the encoders build as they meet each symbol size.
#[derive(Debug, Clone, Default)]
pub struct Processor {
    device: Device,
    encoders: Encoders,
}

impl Processor {
    /// A processor for this device.
    pub fn new(device: Device) -> Self {
        Self { device, encoders: Encoders::default() }
    }

    /// The device that it stands in for.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// [`begin`](Self::begin), then [`develop`](Self::develop) for each BSA.
    ///
    /// # Errors
    /// If `bsd` has fewer than 23 bytes.
    pub fn process(
        &mut self,
        bsd: &[u8],
        bsas: impl IntoIterator<Item: AsRef<[u8]>>,
        environment: &Environment,
        object: &mut Object,
    ) -> Result<(), ShortBsd> {
        self.begin(bsd, environment, object)?;
        for bsa in bsas {
            self.develop(bsa.as_ref(), object);
        }
        Ok(())
    }

    /// Starts `object` afresh from a descriptor, which may be followed by triplets.
    ///
    /// # Errors
    /// If `bsd` has fewer than 23 bytes. The object is then empty and terminated.
    pub fn begin(
        &self,
        bsd: &[u8],
        environment: &Environment,
        object: &mut Object,
    ) -> Result<(), ShortBsd> {
        object.exceptions.clear();
        (object.developed, object.received, object.terminated) = (0, 0, true);
        (object.descriptor, object.name) = (None, None);
        object.bsd = Bsd::parse(bsd)?;
        object.environment = *environment;
        let (triplets, device) = (&bsd[Bsd::LENGTH..], &self.device);
        let Object { bsd, exceptions, descriptor, .. } = object;
        if let Err(exception) =
            Descriptor::validate(bsd, triplets, device, environment, exceptions, descriptor)
        {
            self.refuse_descriptor(exception, triplets, object);
        }
        if let Some(descriptor) = &object.descriptor {
            (object.name, object.terminated) = (Some(descriptor.symbology.name), false);
        }
        Ok(())
    }

    /// Leaves `object` terminated by a fault of its BSD, unless a lenient device has a remedy.
    #[cold]
    fn refuse_descriptor(&self, exception: Exception, triplets: &[u8], object: &mut Object) {
        let device = &self.device;
        if device.is_lenient()
            && let Some((descriptor, exceptions)) =
                lenient::validate(object.bsd, triplets, device, &object.environment)
        {
            (object.descriptor, object.exceptions) = (Some(descriptor), exceptions);
            return;
        }
        let Bsd { type_code, modifier, .. } = object.bsd;
        let row = device.symbology(type_code, modifier).or(device.rows_of(type_code).first());
        object.name = row.map(|symbology| symbology.name);
        object.exceptions.push(exception);
    }

    /// Adds the symbol of one BSA to `object` and returns it, unless an exception prevents that or
    /// has terminated the object before. Any new exceptions follow the object's earlier ones.
    pub fn develop<'a>(&mut self, bsa: &[u8], object: &'a mut Object) -> Option<&'a Symbol> {
        let index = object.received;
        object.received += 1;
        let descriptor = object.descriptor.as_ref().filter(|_| !object.terminated)?;
        if object.symbols.len() == object.developed {
            object.symbols.push(Symbol::default());
        }
        let symbol = &mut object.symbols[object.developed];
        symbol.index = index;
        let report = Report::new(index);
        let mut bsa = Bsa::new(bsa, descriptor, &self.device, &report);
        let (environment, encoders) = (&object.environment, &mut self.encoders);
        match develop(&mut bsa, environment, encoders, symbol) {
            Ok(()) => report.hand_over(&mut object.exceptions),
            Err(_)
                if self.device.is_lenient()
                    && let Some(all) = lenient::develop(&bsa, environment, encoders, symbol) =>
            {
                object.exceptions.extend(all);
            }
            Err(exception) => {
                report.add(exception);
                report.hand_over(&mut object.exceptions);
                object.terminated = true;
                return None;
            }
        }
        if self.device.bar_reduction() != [0; 2] {
            let matrix = matches!(descriptor.symbology.height, HeightRule::Ignored);
            let to_page = object.environment.page_transform();
            symbol.reduce(self.device.bar_reduction(), &to_page, &descriptor.scale, matrix);
        }
        object.developed += 1;
        Some(symbol)
    }
}
