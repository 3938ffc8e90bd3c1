//! Shorter sources, for the playground's download.

use std::ops::Range;

/// The text without its indentation and its lines of comment. Of a help comment the signature
/// stays, because hints show it. A line that starts inside one of the `atoms` is left alone.
pub fn shorten(text: &str, atoms: &[Range<usize>]) -> String {
    let (mut short, mut at) = (String::new(), 0);
    // Whether a sentence of comment, and perhaps a signature, goes on from the line before.
    let (mut in_sentence, mut in_signature) = (false, false);
    for line in text.split_inclusive('\n') {
        let is_in_atom = atoms.iter().any(|atom| atom.start < at && at < atom.end);
        at += line.len();
        let line = if is_in_atom { line } else { line.trim_start_matches(' ') };
        if is_in_atom || !line.starts_with(';') {
            (in_sentence, in_signature) = (false, false);
            short += line;
            continue;
        }
        let words = line.strip_prefix(";; ").unwrap_or_default().trim_end();
        in_signature |= !in_sentence && words.starts_with('(');
        let name = words.split(' ').next().filter(|word| !in_sentence && word.ends_with(':'));
        let signature = match in_signature {
            true => format!("{words} ").find("): ").map(|end| &words[..end + 2]),
            false => name,
        };
        match signature {
            Some(signature) => short.extend([";; ", signature, " .\n"]),
            None if in_signature => short += line,
            None => {}
        }
        in_sentence = !words.is_empty() && !words.ends_with('.');
        in_signature &= signature.is_none() && in_sentence;
    }
    short
}

#[cfg(test)]
mod tests {
    use super::shorten;

    #[test]
    fn only_code_and_signatures_stay() {
        let text = ";;; Title.\n;; (f a\n;; b): Does\n;; (not this): much.\n;; pi: A number.\n  \
                    (f \"a\n  ; b\")\n  ;; Why.\n";
        let string = text.find('"').unwrap()..text.rfind('"').unwrap() + 1;
        assert_eq!(shorten(text, &[string]), ";; (f a\n;; b): .\n;; pi: .\n(f \"a\n  ; b\")\n");
    }
}
