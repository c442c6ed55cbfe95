use bcoca::Condition;

use crate::support::Folder;

#[test]
fn every_condition_is_explained_by_its_code_and_its_ipds_id() {
    let folder = Folder::new();
    assert_eq!(folder.run(0, &["explain"]).stdout.lines().count(), 75);
    for condition in Condition::all() {
        let by_code = folder.run(0, &["explain", &condition.to_string()]).stdout;
        assert!(
            by_code.contains(condition.meaning()) && by_code.contains(condition.standard_action())
        );
        assert_eq!(by_code, folder.run(0, &["explain", &condition.ipds_id().to_string()]).stdout);
    }
}

#[test]
fn codes_are_understood_as_people_write_them() {
    let folder = Folder::new();
    for spelling in ["ec0f07", "0F07", "X'040F..07'", "04 0F 07", "0x040F07"] {
        assert!(folder.run(0, &["explain", spelling]).stdout.starts_with("EC-0F07"), "{spelling}");
    }
    folder.run(2, &["explain", "EC-0D00"]);
}

#[test]
fn sense_bytes_give_their_details() {
    let sense = ["08210100", "DE000001", "00000000", "D6810000", "004A0000", "00000007"];
    let text = Folder::new().run(0, &[&["explain"], &sense[..]].concat()).stdout;
    assert!(
        ["EC-2100", "X'D681'", "X'4A'", "Page ID: 7"].iter().all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn completions_name_the_commands() {
    assert!(Folder::new().run(0, &["completions", "bash"]).stdout.contains("inspect"));
}
