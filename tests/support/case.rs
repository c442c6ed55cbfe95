//! An object of one symbol, and the ways to process it.

use bcoca::{Bsd, Device, Environment, Object, Processor};

use crate::{Drawn, ebcdic};

/// The flags of BSA byte 0 (Table 20).
pub mod flag {
    /// Bit 0.
    pub const NO_HRI: u8 = 0x80;
    /// Bits 1-2: B'10'.
    pub const HRI_ABOVE: u8 = 0x40;
    /// Bits 1-2: B'01'.
    pub const HRI_BELOW: u8 = 0x20;
    /// Bit 3.
    pub const ASTERISKS: u8 = 0x10;
    /// Bit 5.
    pub const SUPPRESS_SYMBOL: u8 = 0x04;
}

/// A BSD in 1440ths of an inch and one BSA, whose origin is at (1 in, 1 in) unless it is moved.
#[derive(Debug, Clone)]
pub struct Case {
    /// The descriptor.
    pub bsd: Bsd,
    /// What follows the descriptor.
    pub triplets: Vec<u8>,
    /// The symbol data.
    pub bsa: Vec<u8>,
}

impl Case {
    /// Special functions and data as they stand.
    pub fn raw(type_code: u8, modifier: u8, functions: &[u8], data: impl AsRef<[u8]>) -> Self {
        let bsa = [&[0; 5], functions, data.as_ref()].concat();
        Self { bsd: Bsd::new(type_code, modifier), triplets: Vec::new(), bsa }.at(1440, 1440)
    }

    /// A linear or postal symbol, with the text in its code page.
    pub fn text(type_code: u8, modifier: u8, text: &str) -> Self {
        let translate =
            if matches!(type_code, 0x11 | 0x24) { ebcdic::cp1303 } else { ebcdic::cp500 };
        Self::raw(type_code, modifier, &[], translate(text))
    }

    /// Changes the descriptor.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Bsd)) -> Self {
        change(&mut self.bsd);
        self
    }

    /// Sets the module width.
    #[must_use]
    pub fn module(self, mils: u8) -> Self {
        self.with(|bsd| bsd.module_width = mils)
    }

    /// Sets one byte of the BSA, by its offset in the Reference's tables.
    #[must_use]
    pub fn byte(mut self, offset: usize, value: u8) -> Self {
        self.bsa[offset] = value;
        self
    }

    /// Sets the BSA's [`flag`]s.
    #[must_use]
    pub fn flags(self, flags: u8) -> Self {
        self.byte(0, flags)
    }

    /// Moves the origin.
    #[must_use]
    pub fn at(mut self, x: u16, y: u16) -> Self {
        self.bsa[1..5].copy_from_slice([x, y].map(u16::to_be_bytes).as_flattened());
        self
    }

    /// The BSD with its triplets.
    pub fn descriptor(&self) -> Vec<u8> {
        [&self.bsd.to_bytes(), &self.triplets[..]].concat()
    }

    /// Processes it, whatever it raises.
    pub fn process_in(&self, device: Device, environment: &Environment) -> Object {
        let mut object = Object::new();
        let mut processor = Processor::new(device);
        processor.process(&self.descriptor(), [&self.bsa], environment, &mut object).unwrap();
        object
    }

    /// Processes it without an environment, whatever it raises.
    pub fn on(&self, device: Device) -> Drawn {
        let resolution = device.resolution();
        Drawn::new(self.process_in(device, &Environment::default()), resolution)
    }

    /// Draws it in whole pels. It must raise no exception.
    #[track_caller]
    pub fn draw(&self, dpi: u16) -> Drawn {
        self.draw_on(Device::default().with_resolution(Some(dpi)))
    }

    /// Draws it without a resolution. It must raise no exception.
    #[track_caller]
    pub fn exact(&self) -> Drawn {
        self.draw_on(Device::default().with_resolution(None))
    }

    /// Draws it on a device. It must raise no exception.
    #[track_caller]
    pub fn draw_on(&self, device: Device) -> Drawn {
        let drawn = self.on(device);
        assert_eq!(drawn.object.exceptions(), [], "{self:02X?}");
        drawn
    }
}
