//! Folding the built site into one HTML file, which works from `file://` and in a sandboxed frame,
//! where a page may not fetch its own program.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::process::command;
use crate::site::Build;

const NAME: &str = "handover-explorer.html";

/// The file asks no server for anything, and its policy holds it to that. `export::html` fills in
/// the scenario.
const HEAD: &str = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
    script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:; \
    base-uri 'none'; form-action 'none'\">\n<meta name=\"handover-scenario\" content=\"\">\n<title>";

/// Under a policy that forbids inline script, no script can say what is wrong.
const STATUS: &str = "Loading Handover Explorer… If this stays, the file is cut short, or its host \
    forbids inline scripts: save it and open it from disk, or serve the whole site.";

pub fn write(site: &Path, build: Build) -> Result<()> {
    let index = fs::read_to_string(site.join("index.html"))?;
    let (mut page, mut program, mut scripts) = (String::new(), String::new(), String::new());
    for piece in index.split_inclusive('>') {
        let (before, tag) = piece.split_at(piece.rfind('<').unwrap_or(0));
        let file = |name| attribute(tag, name).map(|address| site.join(address));
        page += before;
        if let Some(script) = file("src") {
            // An inline script has no address, and in a srcdoc frame the bindings fail on that.
            let text = inline(&script)?.replace("document.currentScript", "null");
            scripts += &format!("<script>{text}</script>\n");
            let pieces = attribute(tag, "data-pieces").into_iter().flat_map(|stem| {
                ["core", "rest"].map(|piece| site.join(format!("{stem}-{piece}.wasm")))
            });
            for wasm in file("data-wasm").into_iter().chain(pieces) {
                let text = packed(&wasm, build)?;
                program +=
                    &format!("<script class=\"program\" type=\"text/plain\">{text}</script>\n");
            }
            continue;
        }
        match (attribute(tag, "rel"), file("href")) {
            (Some("stylesheet"), Some(css)) => page += &format!("<style>{}</style>", inline(&css)?),
            (Some("icon"), Some(icon)) => {
                let data = STANDARD.encode(fs::read(icon)?);
                page += &format!("<link rel=\"icon\" href=\"data:image/svg+xml;base64,{data}\">");
            }
            (Some("preload"), _) => {}
            _ if tag == "</script>" => {}
            _ => page += tag,
        }
    }
    ensure!(!program.is_empty(), "index.html names no program");
    let end = format!("{program}{scripts}</body>");
    for (old, new) in [("<title>", HEAD), ("Loading Handover Explorer…", STATUS), ("</body>", &end)]
    {
        ensure!(page.contains(old), "index.html has no {old}");
        page = page.replacen(old, new, 1);
    }
    Ok(fs::write(site.join(NAME), page)?)
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    Some(tag.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0)
}

fn inline(file: &Path) -> Result<String> {
    let text = fs::read_to_string(file).with_context(|| file.display().to_string())?;
    let ends_early = ["</script", "</style", "<!--"].iter().any(|end| text.contains(end));
    ensure!(!ends_early, "{} holds markup, and cannot go inline", file.display());
    Ok(text)
}

/// As public/loader.js unpacks it.
fn packed(wasm: &Path, build: Build) -> Result<String> {
    let level = if build == Build::Optimised { "-9" } else { "-1" };
    let gzip =
        command("gzip").args([level, "-nc"]).arg(wasm).output().context("cannot start gzip")?;
    ensure!(gzip.status.success(), "gzip failed on {}", wasm.display());
    Ok(STANDARD.encode(gzip.stdout))
}
