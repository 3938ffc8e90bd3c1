//! Loads a configuration that is a program, so it can name and compute things:
//! `cargo run -p evlis-examples --example configuration`.

use evlis::{Engine, Result, Serde};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Machine {
    cores: u32,
    is_production: bool,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Configuration {
    workers: u32,
    ports: Vec<u16>,
    log: Log,
    banner: Option<String>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Log {
    Terminal,
    File(String),
}

const CONFIGURATION: &str = r#"
(define (setting name) (cdr (assq name machine)))

`((workers . ,(* 2 (setting 'cores)))
  (ports . ,(iota 3 8080))
  (log . ,(if (setting 'is_production) '(file "server.log") 'terminal)))
"#;

/// The file can reach nothing but `machine`, and cannot take long or take much.
fn load(text: &str, machine: Machine) -> Result<Configuration> {
    let mut engine = Engine::builder().fuel(1_000_000).max_heap(8 << 20).build();
    engine.set("machine", Serde(machine))?;
    engine.eval(text).map(|Serde(configuration)| configuration)
}

fn main() -> Result<()> {
    let configuration = load(CONFIGURATION, Machine { cores: 4, is_production: true })?;
    println!("{configuration:#?}");
    let (ports, log) = (vec![8080, 8081, 8082], Log::File("server.log".into()));
    assert_eq!(configuration, Configuration { workers: 8, ports, log, banner: None });

    let mistaken = CONFIGURATION.replace("8080", "65535");
    let error = load(&mistaken, Machine { cores: 1, is_production: false }).unwrap_err();
    println!("{error}");
    assert_eq!(error.message(), "ports: expected an integer from 0 to 65535, got 65536");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
