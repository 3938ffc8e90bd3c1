//! Decoding, reading, and the outline that editors and messages use.

#![no_main]

use evlis_syntax::{Reader, ReaderConfig, Symbols, SyntaxBuilder, TextCursor, decode, outline};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    let [fold_case, lisp15, brace_comments, surplus_closers, r6rs, racket] =
        [1, 2, 4, 8, 16, 32].map(|bit| bytes.len() & bit != 0);
    let config = ReaderConfig { fold_case, lisp15, brace_comments, surplus_closers, r6rs, racket };
    let _ = Reader::new(TextCursor::new(&text, Some(1)), config)
        .read_all(&mut SyntaxBuilder(&mut Symbols::default()));
    outline::pieces(&text, config).for_each(drop);
    let laid_out = outline::lay_out(&text, 20);
    assert!(
        laid_out.split_whitespace().eq(text.split_whitespace()),
        "a layout changes only white space"
    );

    let mut engine = evlis_fuzz::bounded(false).build();
    if engine.set("text", &*text).is_ok() {
        let _ = engine.eval::<()>("(write (read (open-input-string text)))");
    }
});
