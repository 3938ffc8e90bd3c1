//! Results as JUnit XML.

use std::io;
use std::path::Path;

use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::{Case, Mismatch, Report, Verdict, excerpt};

type Writer = quick_xml::Writer<Vec<u8>>;

/// Returns an XML document with one test suite for each file.
pub fn junit_xml(reports: &[Report]) -> String {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    write_document(&mut xml, reports).expect("writing to memory cannot fail");
    String::from_utf8(xml.into_inner()).expect("only text was written") + "\n"
}

fn write_document(xml: &mut Writer, reports: &[Report]) -> io::Result<()> {
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").write_inner_content(|xml| {
        reports.iter().try_for_each(|report| write_suite(xml, report))
    })?;
    Ok(())
}

fn write_suite(xml: &mut Writer, report: &Report) -> io::Result<()> {
    // `excerpt` also replaces the control characters that XML cannot hold, even escaped.
    let file = excerpt(&report.path.to_string_lossy());
    let skipped = report.cases.iter().filter(|case| case.is_skipped());
    xml.create_element("testsuite")
        .with_attributes([
            ("name", file.as_str()),
            ("tests", &report.cases.len().to_string()),
            ("failures", &report.failures().count().to_string()),
            ("skipped", &skipped.count().to_string()),
            ("time", &format!("{:.3}", report.time.as_secs_f64())),
        ])
        .write_inner_content(|xml| {
            report.cases.iter().try_for_each(|case| write_case(xml, &file, case))
        })?;
    Ok(())
}

fn write_case(xml: &mut Writer, file: &str, case: &Case) -> io::Result<()> {
    let is_own =
        !case.question.is_empty() && Path::new(file).file_stem() != Some(case.question.as_ref());
    let name = if is_own {
        format!("{}: {}", excerpt(&case.question), case.title())
    } else {
        case.title()
    };
    let element = xml.create_element("testcase").with_attributes([
        ("classname", file),
        ("name", &name),
        ("file", file),
        ("line", &case.line.to_string()),
        ("time", &format!("{:.3}", case.time.as_secs_f64())),
    ]);
    match &case.verdict {
        Verdict::Passed => element.write_empty(),
        Verdict::Skipped(reason) => element.write_inner_content(|xml| {
            xml.create_element("skipped").with_attribute(("message", *reason)).write_empty()?;
            Ok(())
        }),
        Verdict::Failed(Mismatch { expected, actual, origin, .. }) => {
            element.write_inner_content(|xml| {
                let see = if origin.is_empty() { "" } else { "\nsee: " };
                let text = format!("expected: {expected}\nactual: {actual}{see}{origin}");
                xml.create_element("failure")
                    .with_attribute(("message", "wrong result"))
                    .write_text_content(BytesText::new(&text))?;
                Ok(())
            })
        }
    }?;
    Ok(())
}
