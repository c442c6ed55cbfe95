//! The steps of each family of types: read its parameters, encode its data, lay out its symbol.

mod aztec;
mod code128;
mod data_matrix;
mod databar;
mod han_xin;
mod linear;
mod maxicode;
mod pdf417;
mod postal;
mod private;
mod qr;
mod qr_image;
mod red_tag;
mod special_functions;
mod upc_ean;
mod usps;

use alloc::vec::Vec;

use bcoca_symbology as encode;

use crate::Symbol;
use crate::bsa::Bsa;
use crate::exception::Step;
use crate::layout::Layout;
use crate::symbology::Family;

/// The encoders that keep tables or scratch space from symbol to symbol.
#[derive(Debug, Clone, Default)]
pub(crate) struct Encoders {
    australia_post: encode::australia_post::Encoder,
    aztec: encode::aztec::Encoder,
    code128: encode::code128::Encoder,
    data_matrix: encode::data_matrix::Encoder,
    databar: encode::databar::Encoder,
    han_xin: encode::han_xin::Encoder,
    mailmark: encode::mailmark::Encoder,
    maxicode: encode::maxicode::Encoder,
    pdf417: encode::pdf417::Encoder,
    qr: encode::qr::Encoder,
    /// Room for a special-function parameter after translation.
    parameter: Vec<u8>,
}

/// Makes `symbol` afresh from what follows the header of `bsa`.
#[inline]
pub(crate) fn develop(
    bsa: &mut Bsa<'_>,
    encoders: &mut Encoders,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let Encoders { code128, qr, parameter, .. } = encoders;
    symbol.clear();
    match bsa.descriptor.symbology.family {
        Family::Code39 => linear::code39(bsa, layout, symbol),
        Family::Msi => linear::msi(bsa, layout, symbol),
        Family::Industrial2Of5 => linear::industrial(bsa, layout, symbol),
        Family::Matrix2Of5 => linear::matrix(bsa, layout, symbol),
        Family::Interleaved2Of5 => linear::interleaved(bsa, layout, symbol),
        Family::Codabar => linear::codabar(bsa, layout, symbol),
        Family::Code93 => linear::code93(bsa, layout, symbol),
        Family::UpcEan => upc_ean::develop(bsa, layout, symbol),
        Family::Code128 => code128::plain(bsa, code128, layout, symbol),
        Family::Gs1Code128 => code128::gs1(bsa, code128, layout, symbol),
        Family::UspsContainer => usps::container(bsa, code128, layout, symbol),
        Family::UspsPackage => usps::package(bsa, code128, layout, symbol),
        Family::DataBar => databar::develop(bsa, &mut encoders.databar, layout, symbol),
        Family::Postnet => postal::postnet(bsa, layout, symbol),
        Family::Planet => postal::planet(bsa, layout, symbol),
        Family::Rm4scc => postal::rm4scc(bsa, layout, symbol),
        Family::Kix => postal::kix(bsa, layout, symbol),
        Family::JapanPost => postal::japan_post(bsa, layout, symbol),
        Family::AustraliaPost => {
            postal::australia_post(bsa, &mut encoders.australia_post, layout, symbol)
        }
        Family::IntelligentMail => postal::intelligent_mail(bsa, layout, symbol),
        Family::Mailmark => postal::mailmark(bsa, &mut encoders.mailmark, layout, symbol),
        Family::RedTag => red_tag::develop(bsa, layout, symbol),
        Family::Aztec => aztec::develop(bsa, &mut encoders.aztec, parameter, layout, symbol),
        Family::DataMatrix => data_matrix::develop(bsa, &mut encoders.data_matrix, layout, symbol),
        Family::HanXin => han_xin::develop(bsa, &mut encoders.han_xin, layout, symbol),
        Family::MaxiCode => maxicode::develop(bsa, &mut encoders.maxicode, layout, symbol),
        Family::Pdf417 => pdf417::develop(bsa, &mut encoders.pdf417, parameter, layout, symbol),
        Family::Qr => qr::develop(bsa, qr, layout, symbol),
        Family::QrWithImage => qr_image::develop(bsa, qr, layout, symbol),
        Family::Private => private::develop(bsa, layout, symbol),
    }
}
