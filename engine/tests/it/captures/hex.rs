//! Hex as other programs print it.

use handover_engine::decode;

fn read(text: &str) -> Result<String, String> {
    let json = decode("nas-5gs", text).map_err(|error| error.to_string())?.to_json();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    Ok(json["layers"][0]["hex"].as_str().unwrap().to_owned())
}

#[test]
fn takes_separators_prefixes_and_brackets() {
    let spellings = [
        "7e 00 44 03",
        "7E:00:44:03\n",
        "0x7e004403",
        "{ 0x7e, 0x0, 0x44, 0x3 };",
        r#""\x7e\x00\x44\x03""#,
        "'7E004403'H",
        "[7e-00-44-03]",
        "7e0\n04403",
        "7e00  4403",
    ];
    for text in spellings {
        assert_eq!(read(text).as_deref(), Ok("7e004403"), "{text}");
    }
    assert_eq!(read("0000 0015 0033").as_deref(), Ok("000000150033"));
}

/// The last two bytes are "ab", so their text could pass for hex.
#[test]
fn takes_dumps_with_offsets_and_text_columns() {
    let dumps = [
        "Frame (10 bytes):\n0000   7e 00 44 03 20 31 32 ff   ~.D. 12.\n0008   61 62                     ab\n",
        "0040   7e 00 44 03 20 31 32 ff 61 62",
        "00000000: 7e00 4403 2031 32ff  ~.D. 12.\n00000008: 6162                 ab",
        "00000000  7e 00 44 03  20 31 32 ff  |~.D. 12.|\n00000008  61 62   |ab|\n0000000a\n",
        "\t0x0000:  7e00 4403 2031 32ff  ~.D..12.\n\t0x0008:  6162                 ab",
        "0000: 7e004403 203132ff   ~.D. 12.\n0008: 6162                ab",
        "0000000 7e 00 44 03 20 31 32 ff\n0000010 61 62\n0000012",
    ];
    for text in dumps {
        assert_eq!(read(text).as_deref(), Ok("7e004403203132ff6162"), "{text}");
    }
}

#[test]
fn names_the_place_of_what_is_wrong() {
    let problem = |text| read(text).unwrap_err();
    assert!(problem("7e 00\n44 zz").contains("line 2, character 4"));
    assert!(problem("7e 0 44 3").contains("character 4 of the hex starts a group with an odd"));
    assert!(problem("0000  7e 00\n0010  44 03").contains("line 2 of the hex has the offset 0010"));
    assert!(problem("0000  7e 00 4g 03").contains("line 1"));
}
