//! Drawing the SVG with resvg.

use std::path::{Path, PathBuf};

use handover_engine::Trace;
use handover_engine::diagram::{FONT_FAMILY, View};
use handover_engine::export::{self, Picture};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use crate::output;

/// Device pixels to a CSS pixel: sharp on a projector and in print.
const SCALE: f32 = 2.0;
/// Many viewers open nothing taller.
const MAX_PIXELS_HIGH: f32 = 32_767.0;

pub fn save(
    trace: &Trace,
    view: &View,
    fonts: Option<&Path>,
    file: Option<&Path>,
) -> Result<(), String> {
    let fonts = load_fonts(fonts)?;
    let fonts = FontdbResolver::new(|| fonts);
    // A pipe or a device such as /dev/stdout has no second page beside it.
    let Some(first) = file.filter(|path| path.is_file() || !path.exists()) else {
        return output::save(&render(&export::svg(trace, view), &fonts)?, file);
    };
    let pages = export::svg_pages(trace, view);
    for (page, number) in pages.iter().zip(1..) {
        let path = page_path(first, number);
        output::save(&render(page, &fonts)?, Some(&path))?;
        if pages.len() > 1 {
            eprintln!("Page {number} of {}: {}", pages.len(), path.display());
        }
    }
    Ok(())
}

fn page_path(first: &Path, number: usize) -> PathBuf {
    if number == 1 {
        return first.to_owned();
    }
    let mut name = first.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    first.with_file_name(name).with_added_extension(first.extension().unwrap_or_default())
}

fn load_fonts(folder: Option<&Path>) -> Result<Database, String> {
    let mut fonts = Database::new();
    match folder {
        Some(folder) => fonts.load_fonts_dir(folder),
        None => fonts.load_system_fonts(),
    }
    let names = || fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.as_str());
    let mut wanted = FONT_FAMILY.split(',').map(|name| name.trim().trim_matches('\''));
    if wanted.any(|wanted| names().any(|name| name == wanted)) {
        return Ok(fonts);
    }
    let hint = "hint: install Inter or Liberation Sans (on Debian, fonts-inter), or name a folder \
                of fonts with --fonts. --to svg needs none";
    let stand_in = names().min_by_key(|name| (!name.contains("Sans"), name.len()));
    let Some(stand_in) = stand_in.map(str::to_owned) else {
        return Err(format!("a PNG needs a font, and none was found\n  {hint}"));
    };
    eprintln!("warning: drawing in {stand_in}, so a label may overrun its box\n  {hint}");
    fonts.set_sans_serif_family(stand_in);
    Ok(fonts)
}

fn render(picture: &Picture, font: &FontdbResolver) -> Result<Vec<u8>, String> {
    let resolvers = Resolvers { font, ..Resolvers::default() };
    let tree = Tree::from_str(&picture.svg, &Options::default(), &resolvers)
        .map_err(|error| error.to_string())?;
    // A font wider than the layout allows for widens the picture, and so loses nothing.
    let width = picture.width.max(tree.root().abs_bounding_box().map_or(0.0, |ink| ink.right()));
    let too_tall = || "the diagram is too tall for one PNG\n  hint: with -o FILE it comes in pages";
    let height = Some(picture.height * SCALE).filter(|height| *height <= MAX_PIXELS_HIGH);
    let size = |height: f32| Pixmap::new((width * SCALE).ceil() as u32, height.ceil() as u32);
    let mut pixmap = height.and_then(size).ok_or_else(too_tall)?;
    pixmap.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(SCALE, SCALE), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| error.to_string())
}
