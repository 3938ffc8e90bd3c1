//! The page's styles and modules, joined here so that building Evlis needs no Node.js.

pub const DIAGRAM_STYLE: &str = include_str!("../../page/diagram.css");

pub const STYLES: &[&str] = &[
    DIAGRAM_STYLE,
    include_str!("../../page/diagram-page.css"),
    include_str!("../../page/page.css"),
    include_str!("../../page/compact.css"),
    include_str!("../../page/substitution.css"),
];

/// Each module comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../../page/dom.js"),
    include_str!("../../page/trace.js"),
    include_str!("../../page/embedding.js"),
    include_str!("../../page/tabs.js"),
    include_str!("../../page/source.js"),
    include_str!("../../page/macros.js"),
    include_str!("../../page/panes.js"),
    include_str!("../../page/moves.js"),
    include_str!("../../page/film.js"),
    include_str!("../../page/viewport.js"),
    include_str!("../../page/diagram.js"),
    include_str!("../../page/reductions.js"),
    include_str!("../../page/expression.js"),
    include_str!("../../page/substitution.js"),
    include_str!("../../page/player.js"),
];

/// The page's one script.
pub fn script() -> String {
    MODULES.iter().copied().map(inline).collect()
}

/// Turns a module into a function that returns its exports, so that its other names stay private.
/// A module may export only constants, functions and classes, and may not rename what it imports.
fn inline(module: &str) -> String {
    let (mut body, mut exports, mut is_import) = (String::new(), Vec::new(), false);
    for line in module.lines() {
        if is_import || line.starts_with("import ") {
            is_import = !line.ends_with(';');
            continue;
        }
        let declaration = line.strip_prefix("export ");
        exports.extend(declaration.and_then(declared_name));
        body.extend([declaration.unwrap_or(line), "\n"]);
    }
    let exports = exports.join(", ");
    format!("const {{ {exports} }} = (() => {{\n{body}return {{ {exports} }};\n}})();\n")
}

fn declared_name(declaration: &str) -> Option<&str> {
    let mut words = declaration.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.find(|word| !matches!(*word, "" | "async" | "class" | "const" | "function"))
}
