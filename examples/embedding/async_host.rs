//! Lets plain Scheme code await Rust futures: `cargo run -p evlis-examples --example async_host`.
//!
//! Evlis brings no executor. This uses the smallest there is, and Tokio's would do as well.

use std::time::Duration;

use evlis::{Engine, Limit, Result};
use futures_channel::oneshot;

/// Stands for a request to a slow service.
async fn look_up_price(item: String) -> Result<u32, String> {
    let (reply, answer) = oneshot::channel();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(5));
        reply.send([("tea", 3), ("cake", 5)].into_iter().find(|entry| entry.0 == item).ok_or(item))
    });
    let entry = answer.await.map_err(|error| error.to_string())?;
    entry.map(|(_, price)| price).map_err(|item| format!("no price for {item}"))
}

const SHOP: &str = "
(define (total items)
  (apply + (map (lambda (item) (guard (error (#t 0)) (price item))) items)))";

async fn serve() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("price", look_up_price)?;
    engine.register("wait-for-ever", std::future::pending::<()>)?;
    engine.eval::<()>(SHOP)?;

    let order = engine.start_call("total", (vec!["tea", "cake", "caviar"],))?;
    let total: u32 = engine.finish(order).await?;
    println!("The total is {total}.");
    assert_eq!(total, 8);

    // A deadline ends a wait as it does a computation.
    engine.set_limits(engine.limits().timeout(Duration::from_millis(20)));
    let stuck = engine.start_call("wait-for-ever", ())?;
    assert_eq!(engine.finish::<()>(stuck).await.unwrap_err().limit(), Some(Limit::Time));
    Ok(())
}

fn main() -> Result<()> {
    // The future is `Send`, so an executor may move it between threads.
    let future = serve();
    std::thread::spawn(|| pollster::block_on(future)).join().expect("the thread ends")
}

#[test]
fn runs() {
    main().unwrap();
}
