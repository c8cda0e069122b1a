//! Names stay text in every format.

use tempfile::tempdir;

use crate::runs::{AWKWARD, Outcome, Written, folder};

#[test]
fn awkward_names_stay_text() {
    let dir = tempdir().unwrap();
    let run = folder(dir.path(), |manifest| {
        manifest.machine.cpu = AWKWARD.into();
        manifest.command.push(AWKWARD.into());
    });
    Outcome::new(AWKWARD, AWKWARD, &[1.0]).add_to(&run);
    Outcome::new("plain", AWKWARD, &[2.0]).add_to(&run);
    let written = Written::of(&[dir.path()]);

    for name in ["report.html", "classic-index.svg", "classic-length.svg", "classic-maps.md"] {
        let text = written.text(name);
        assert!(text.contains("=1+&lt;script&gt;") && !text.contains("<script>d"), "{name}");
    }
    assert!(written.text("report.html").contains(">=1+&#60;script&#62;"), "the name in a table");
    for name in ["summary.csv", "classic-entries.csv", "classic-maps.csv", "classic-slowest.csv"] {
        let mut reader = csv::ReaderBuilder::new();
        let mut reader = reader.has_headers(false).from_path(written.path(name)).unwrap();
        let records: Vec<_> = reader.records().map(Result::unwrap).collect();
        assert!(records.iter().flatten().all(|field| !field.starts_with('=')), "{name}");
        assert!(records.iter().flatten().any(|field| field == format!("'{AWKWARD}")), "{name}");
    }
    assert!(written.text("classic-maps.md").contains(r#"&amp;"\|\*\_\\input{x}\$%\#\~^"#));
    let latex = r"\textbar{}*\_\textbackslash{}input\{x\}\$\%\#\textasciitilde{}\textasciicircum{}";
    // A long name is broken into lines, each of them bold here.
    assert!(written.text("classic-entries.tex").replace(r"}\\{}\textbf{", "").contains(latex));
    assert!(!written.report.summary().contains('\u{1b}'));
}

#[test]
fn a_tracks_name_cannot_lead_out_of_the_folder() {
    let dir = tempdir().unwrap();
    Outcome::new("x", "a", &[1.0]).add_to(&folder(dir.path(), |m| m.track = "../up".into()));
    assert!(Written::of(&[dir.path()]).path("---up-length.svg").is_file());
}
