//! One test case in each form that Word gives. In the source, | ends a cell and ¶ a paragraph.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};

pub const CORRECT: &str = include_str!("correct.txt");

fn with_rows(source: &str, row: impl Fn(&str) -> String) -> String {
    let line = |line: &str| if line.contains('|') { row(line) } else { line.to_owned() };
    source.lines().map(|one| line(one).replace('¶', "\n") + "\n").collect()
}

pub fn tab_separated(source: &str) -> String {
    with_rows(source, |row| row.replace('|', "\t"))
}

pub fn cell_a_line(source: &str) -> String {
    with_rows(source, |row| format!("\t{}\n", row.replace('|', "\n\t")))
}

pub fn bare_cell_a_line(source: &str) -> String {
    with_rows(source, |row| row.replace('|', "\n") + "\n")
}

pub fn run(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('\t', "</w:t><w:tab/><w:t>");
    format!("<w:r><w:t>{text}</w:t></w:r>")
}

fn paragraphs(text: &str) -> String {
    text.split('¶').map(|text| format!("<w:p>{}</w:p>", run(text))).collect()
}

pub fn row(cells: &str) -> String {
    let cell = |text: &str| {
        let span = if text == "Message Sequence" { "<w:gridSpan w:val=\"2\"/>" } else { "" };
        format!("<w:tc><w:tcPr>{span}</w:tcPr>{}</w:tc>", paragraphs(text))
    };
    format!("<w:tr>{}</w:tr>", cells.split('|').map(cell).collect::<String>())
}

pub fn word_xml(source: &str) -> String {
    let block = |line: &str| match line.contains('|') {
        true => format!("<w:tbl>{}</w:tbl>", row(line)),
        false => paragraphs(line),
    };
    let body = source.lines().map(block).collect::<String>().replace("</w:tbl><w:tbl>", "");
    let namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
    format!("<w:document xmlns:w=\"{namespace}\"><w:body>{body}</w:body></w:document>")
}

pub fn docx(xml: &str) -> Vec<u8> {
    zip("word/document.xml", xml.as_bytes())
}

pub fn zip(name: &str, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut file);
    let entry = archive.new_file(name).compression_method(CompressionMethod::DEFLATE);
    let (mut entry, config) = entry.start().unwrap();
    let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
    writer.write_all(data).unwrap();
    let (encoder, descriptor) = writer.finish().unwrap();
    encoder.finish().unwrap();
    entry.finish(descriptor).unwrap();
    archive.finish().unwrap();
    file
}
