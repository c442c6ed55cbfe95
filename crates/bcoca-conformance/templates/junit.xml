<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="BCOCA conformance" tests="{{ total.tests + usize::from(error.is_some()) }}" failures="{{ total.failures + usize::from(error.is_some()) }}" skipped="{{ total.skipped }}">
{%- if let Some(error) = error %}
  <testsuite name="The run" tests="1" failures="1" errors="0" skipped="0">
    <testcase classname="run" name="a page for each vector"><failure message="{{ error }}"/></testcase>
  </testsuite>
{%- endif %}
{%- for (name, counts, outcomes) in sections %}
  <testsuite name="{{ self::printable(name) }}" tests="{{ counts.tests }}" failures="{{ counts.failures }}" errors="0" skipped="{{ counts.skipped }}">
  {%- for outcome in outcomes %}
    {%- let lines = self::printable(&outcome.lines().join("; ")) %}
    <testcase classname="{{ outcome.subset }}.{{ self::printable(name) }}" name="{{ self::printable(&outcome.case.to_string()) }}">
    {%- match outcome.grade -%}
      {%- when Grade::Passed -%}
      {%- when Grade::Failed -%}
      <failure type="{{ outcome.faults().join(",") }}" message="{{ lines }}">Page {{ outcome.page }}: {{ lines }}</failure>
      {%- when Grade::Differs -%}
      <system-out>Page {{ outcome.page }} differs where the Reference leaves a choice: {{ lines }}</system-out>
      {%- else -%}
      <skipped message="{{ outcome.grade.name() }}: {{ lines }}"/>
    {%- endmatch -%}
    </testcase>
  {%- endfor %}
  </testsuite>
{%- endfor %}
</testsuites>

