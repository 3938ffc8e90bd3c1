//! SRFI 19 and the local time zone.

use super::{command, evlis, finish, folder};

#[test]
fn a_local_date_has_the_offset_that_held_at_its_time() {
    let program = r#"(import (scheme base) (srfi 19))
        (map (lambda (date) (date->string date "~4"))
             (list (time-utc->date (make-time time-utc 0 1577836800))
                   (time-utc->date (make-time time-utc 0 1593561600))
                   (string->date "2020-03-08 03:30" "~Y-~m-~d ~H:~M")))"#;
    let folder = folder(&[]);
    let mut command = command(folder.path(), &["-e", program]);
    assert_eq!(
        finish(command.env("TZ", "EST5EDT,M3.2.0,M11.1.0"), "").output.trim_end(),
        r#"("2019-12-31T19:00:00-0500" "2020-06-30T20:00:00-0400" "2020-03-08T03:30:00-0400")"#
    );
}

#[test]
fn the_sandbox_hides_the_clocks_and_the_zone() {
    let run = |call| evlis(&[], &["--sandbox", "-e", &format!("(import (srfi 19)) {call}")]);
    for call in ["(current-time)", "(current-time time-process)", "(julian-day->date 0)"] {
        assert!(run(call).errors.contains("the sandbox does not allow"), "{call}");
    }
    assert_eq!(run("(date-year (julian-day->date 0 0))").output, "-4713\n");
}
