//! What an emulator sets and says, beside feeding bytes and taking events.

use bcoca_core::IpdsId;

use super::{Receiver, Shown, Turn};
use crate::Fault;
use crate::ipds::{Counters, catalog, file};

impl Receiver {
    /// Sets the current text position, in L-units along I and B. Call it after the event of a Write
    /// Text: the receiver follows moves but has no fonts, so after characters it does not know the
    /// inline coordinate. An object that needs an unknown coordinate raises X'0860..00'.
    pub fn set_text_position(&mut self, inline: f64, baseline: f64) {
        self.interpreter.text().supply(inline, baseline);
    }

    /// After an [`Event::Command`](super::Event::Command) that
    /// [wants a reply](crate::ipds::Command::wants_reply), sets that reply in place of the
    /// receiver's own: its acknowledge type, such as `0x41` for Sense Type and Model, and its
    /// special data. At any other time it does nothing.
    pub fn answer(&mut self, acknowledge_type: u8, special_data: &[u8]) {
        if let (Some(Shown::Command(_)), Some(Turn::Asked(_))) = (&self.shown, self.turn) {
            self.reply.start(acknowledge_type, special_data);
            self.reply.is_emulators = true;
        }
    }

    /// After the event of a command or an included one, [reports](Self::report) an exception that
    /// the emulator has found in it. At any other time it does nothing.
    pub fn reject(&mut self, id: IpdsId) {
        if let Some(Shown::Command(_) | Shown::Included(_)) = self.shown {
            self.report(id, None);
        }
    }

    /// Reports an exception of the emulator's own, such as a paper jam or a restart.
    ///
    /// Its sense data has the format that the IPDS Reference gives the ID. So has its action code,
    /// unless one is given. One that is found in a command is about the last, and the host's
    /// Exception-Handling Control says whether the page goes on. Any other drops the pages that are
    /// not committed, and sets back the counters as its action code demands. A restart, X'0D', also
    /// deactivates all resources and forgets what the host has set.
    pub fn report(&mut self, id: IpdsId, action_code: Option<u8>) {
        self.interpreter.report_own(id, action_code.unwrap_or_else(|| catalog::action_code(id)));
        self.turn.get_or_insert(Turn::Unasked);
    }

    /// Sets the size of the paper, in inches along its top edge and down from it, from the next
    /// sheet on. To tell the host, [report](Self::report) X'0101..00'.
    pub fn set_medium(&mut self, width: f64, height: f64) {
        self.interpreter.paper.medium.loaded = Some([width, height]);
    }

    /// The counters that the next reply would have.
    pub fn counters(&self) -> Counters {
        self.interpreter.paper.counters
    }

    /// Sets the counters, for an emulator that has a paper path of its own.
    ///
    /// By itself the receiver counts a page as stacked when it gives its event. From the first call
    /// on it adds only to [`received`](Counters::received), and leaves the stations to the emulator.
    /// It still sets them back for the orders and exceptions that discard pages.
    pub fn set_counters(&mut self, counters: Counters) {
        let paper = &mut self.interpreter.paper;
        (paper.counters, paper.has_own_stations) = (counters, true);
    }

    /// The settings for exceptions that are in force: bytes 2 to 4 of an Exception-Handling
    /// Control.
    pub fn exception_handling(&self) -> [u8; 3] {
        self.interpreter.handling.flags()
    }

    /// Sets those, until the host sends its own, and again after a restart. Without this call they
    /// are `[0xC1, 0x00, 0x03]`: report everything, go on where IPDS allows, and print.
    pub fn set_exception_handling(&mut self, flags: [u8; 3]) {
        self.interpreter.handling.set_default(flags);
    }

    /// Makes an overlay, page segment or image resident, so that a host can activate it.
    ///
    /// `commands` are those that would download it, under any ID. An overlay's Logical Page
    /// Descriptor and Load Font Equivalence come first. `name` is what an Activate Resource calls
    /// it: the member name of an overlay or page segment in EBCDIC, or the object ID of an image.
    ///
    /// # Errors
    /// If the commands have a fault, or are not the download of just one resource.
    pub fn add_resident(&mut self, name: &[u8], commands: &[u8]) -> Result<(), Fault> {
        let resource = file::only_resource(commands, self.interpreter.device())?;
        self.interpreter.resources.add_resident(name, resource);
        Ok(())
    }
}
