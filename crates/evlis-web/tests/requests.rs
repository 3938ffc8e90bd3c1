use std::sync::mpsc::channel;

use evlis_web::Server;

#[test]
fn a_program_runs_and_its_output_is_an_event() {
    let (sender, events) = channel();
    let mut server = Server::new(move |event| sender.send(event.to_owned()).unwrap());
    let reply = server.respond(r#"{"type": "run", "source": "(display (+ 1 2))"}"#);
    assert_eq!(reply, r#"{"error":null,"state":"ended"}"#);
    assert_eq!(events.recv().unwrap(), r#"{"text":"3","type":"output"}"#);
}
