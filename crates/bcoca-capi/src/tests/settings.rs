//! Each setting of a device and an environment has its effect.

use super::*;

#[test]
fn a_device_raises_the_exceptions_of_its_limits() {
    let raised = |set: fn(Option<&mut Device>) -> Status| {
        let mut device = device();
        assert_eq!(set(Some(&mut device)), Status::Ok);
        codes(&process(&device, None, code_39(), LETTER_A))
    };
    assert_eq!(raised(|it| bcoca_device_set_module_widths(it, 10, 10)), []);
    assert_eq!(raised(|it| bcoca_device_set_module_widths(it, 11, 20)), [0x0600]);
    assert_eq!(raised(|it| bcoca_device_set_element_heights(it, 300, 400)), [0x0700]);
    assert_eq!(raised(|it| bcoca_device_set_ratios(it, 200, 250)), [0x0900]);
    assert_eq!(raised(|it| bcoca_device_set_max_linear_length(it, 0)), [0x0C00]);
}

#[test]
fn constants_name_the_subsets_and_features() {
    for subset in [Subset::Full, Subset::Bcd1, Subset::Bcd2] {
        let device = bcoca_device_new(subset as i32).unwrap();
        assert_eq!(format!("{:?}", device.subset()), format!("{subset:?}"));
    }
    for &(number, feature) in FEATURES {
        let mut device = device();
        assert_eq!(bcoca_device_set_feature(Some(&mut device), number, 0), Status::Ok);
        let missing = FEATURES.iter().filter(|(_, other)| !device.supports(*other));
        assert!(missing.eq([&(number, feature)]));
    }
}

#[test]
fn a_profile_gives_a_device_or_names_its_line() {
    // SAFETY: the pointer and the length are those of one string.
    let load = |text: &str| unsafe { bcoca_device_from_profile(text.as_ptr(), text.len()) };
    let lacking = load("\u{FEFF}format = 1\r\nwithout_types = ['code39']").unwrap();
    assert_eq!(codes(&process(&lacking, None, code_39(), LETTER_A)), [0x0300]);
    // Ten mils are six pels.
    for (pels, is_limited) in [(3, 0), (4, 1)] {
        let device = load(&format!("format = 1\nbar_reduction = {pels}")).unwrap();
        let object = process(&device, None, code_39(), LETTER_A);
        assert_eq!(bcoca_symbol_is_bar_reduction_limited(object.symbols().first()), is_limited);
    }
    assert!(load("format = 1\nsubset = 3").is_none());
    assert!(last_error().starts_with("line 2: "));
}

#[test]
fn any_number_but_0_is_true() {
    let mut device = device();
    bcoca_device_set_lenient(Some(&mut device), -256);
    let object = process(&device, None, code_39(), b"\x00\x00\x00\x00\x00\xC1");
    assert_eq!((codes(&object)[0], bcoca_object_symbol_count(Some(&object))), (0x0A00, 1));
}

#[test]
fn a_color_outside_the_list_is_replaced() {
    let (mut device, red) = (device(), color(ColorKind::Named, [2, 0, 0, 0]));
    // SAFETY: there is one color.
    assert_eq!(unsafe { bcoca_device_set_colors(Some(&mut device), &red, 1) }, Status::Ok);
    let outcome = |value| {
        let mut bsd = code_39();
        bsd.color = value;
        let object = process(&device, None, bsd, LETTER_A);
        (codes(&object), bcoca_color_rgb(bcoca_symbol_color(bcoca_object_symbol(Some(&object), 0))))
    };
    assert_eq!(outcome(2), (vec![], 0xFF0000));
    assert_eq!(outcome(1), (vec![0x0500], 0x000000));
}

#[test]
fn every_kind_of_color_reaches_the_symbol() {
    for color in [
        color(ColorKind::Default, [0; 4]),
        color(ColorKind::Medium, [0; 4]),
        color(ColorKind::Named, [16, 0, 0, 0]),
        color(ColorKind::Rgb, [1, 2, 255, 0]),
        color(ColorKind::Cmyk, [1, 2, 3, 255]),
        color(ColorKind::Highlight, [65535, 60, 40, 0]),
        color(ColorKind::Cielab, [255, -128, 127, 0]),
    ] {
        let mut environment = bcoca_environment_new();
        bcoca_environment_set_color(Some(&mut environment), color);
        let object = process(&device(), Some(&environment), code_39(), LETTER_A);
        assert_eq!(bcoca_symbol_color(bcoca_object_symbol(Some(&object), 0)), color);
    }
}

#[test]
fn each_boundary_of_an_environment_holds_the_symbols() {
    let setters: [fn(Option<&mut Environment>, f64) -> Status; 3] = [
        |it, width| bcoca_environment_set_object_area(it, -1.0, 0.0, width, 1.0),
        |it, width| bcoca_environment_set_page(it, 1.0, 0.0, 0.0, width, 1.0),
        |it, width| bcoca_environment_set_overlay(it, 1.0, 0.0, 0.0, width, 1.0),
    ];
    for set in setters {
        let mut environment = bcoca_environment_new();
        let raised = |it: &Environment| codes(&process(&device(), Some(it), code_39(), LETTER_A));
        set(Some(&mut environment), 1.6);
        assert_eq!(raised(&environment), []);
        set(Some(&mut environment), 1.5);
        assert_eq!(raised(&environment), [0x1100]);
        bcoca_environment_reset(Some(&mut environment));
        assert_eq!(raised(&environment), []);
    }
}

#[test]
fn angles_are_clockwise_and_rounded_to_minutes() {
    let axis = |degrees| {
        let Transform { a, b, .. } = placement(0.0, 0.0, degrees).unwrap().into();
        (a, b)
    };
    assert_eq!(
        [90.0, -90.0, 540.0, 359.999].map(axis),
        [(0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)]
    );
    assert!((axis(30.501).1 - 30.5_f64.to_radians().sin()).abs() < 1e-12);
}

#[test]
fn a_mapped_font_is_no_exception() {
    let (mut environment, mut bsd) = (bcoca_environment_new(), code_39());
    bsd.font_id = 1;
    assert_eq!(codes(&process(&device(), Some(&environment), bsd, LETTER_A)), [0x0400]);
    bcoca_environment_set_mapped_font(Some(&mut environment), 0.0);
    assert_eq!(codes(&process(&device(), Some(&environment), bsd, LETTER_A)), []);
}

#[test]
fn a_resumed_object_takes_more_symbols() {
    let mut processor = bcoca_processor_new(Some(&device())).unwrap();
    let mut object = process(&device(), None, code_39(), b"\x00\x00\x90\x01\x20\x81");
    assert!(bcoca_object_is_terminated(Some(&object)));
    bcoca_object_resume(Some(&mut object));
    let (bsa, length) = (LETTER_A.as_ptr(), LETTER_A.len());
    // SAFETY: the length is that of the BSA.
    unsafe { bcoca_processor_develop(Some(&mut processor), bsa, length, Some(&mut object), None) };
    assert_eq!(bcoca_symbol_index(bcoca_object_symbol(Some(&object), 0)), 1);
}
