//! JSON Lines for `preflight`.

use bcoca::preflight::Finding;

use super::json::Json;

/// Appends one finding's line. `file` is given when there are several inputs.
pub(crate) fn write_finding(out: &mut Vec<u8>, finding: &Finding, file: Option<&str>) {
    let mut json = Json(out);
    json.raw("{\"rule\":\"").raw(finding.rule().name());
    json.raw("\",\"severity\":\"").raw(finding.severity().name());
    json.raw("\",\"page\":").integer(finding.page());
    json.raw(",\"offset\":").optional(finding.offset(), Json::integer);
    for (key, name) in [(",\"file\":", file), (",\"resource\":", finding.source())] {
        if let Some(name) = name {
            json.raw(key).string(name);
        }
    }
    json.raw(",\"symbol\":").optional(finding.symbol(), Json::integer);
    json.raw(",\"symbology\":").optional(finding.symbology(), Json::string);
    if let Some(condition) = finding.condition() {
        json.raw(",\"code\":").string(&condition.to_string());
    }
    json.raw(",\"message\":").string(finding.message()).raw("}\n");
}
