//! Every expected value is published, or comes from the independent implementation that its test names.

use handover_wire::parse_hex;

use super::aka::{Credentials, Refusal, Vector};
use super::integrity::{self, Direction};
use super::milenage::Milenage;
use super::{eap_aka, eps, fivegs, ikev2};

const NETWORK: &str = "5G:mnc001.mcc001.3gppnetwork.org";
const SQN: u64 = 0xff9b_b4d0_b607;
const COUNT: u32 = 0x102;

fn hex<const N: usize>(text: &str) -> [u8; N] {
    parse_hex(text).unwrap().try_into().unwrap()
}

/// TS 35.208, test set 1.
fn test_set_1() -> (Credentials, Vector) {
    let usim = Credentials {
        k: hex("465b5ce8b199b49faa5f0a2ee238a6bc"),
        opc: hex("cd63cb71954a9f4e48a5994e37a02baf"),
    };
    (usim, usim.vector(&hex("23553cbe9637a89d218ae64dae47bf35"), SQN, hex("b9b9")))
}

#[test]
fn milenage_gives_test_set_2_of_ts_35_207() {
    let milenage = Milenage::new(
        &hex("0396eb317b6d1c36f19c1c84cd6ffd16"),
        &hex("53c15671c60a4b731c55b4a441c0bde2"),
        &hex("c00d603103dcee52c4478119494202e8"),
    );
    let (sqn, amf) = (hex("fd8eef40df7d"), hex("af17"));
    assert_eq!(milenage.f1(sqn, amf), hex("5df5b31807e258b0"));
    assert_eq!(milenage.f1_star(sqn, amf), hex("a8c016e51ef4a343"));
    assert_eq!(milenage.f2(), hex("d3a628ed988620f0"));
    assert_eq!(milenage.f3(), hex("58c433ff7a7082acd424220f2b67c556"));
    assert_eq!(milenage.f4(), hex("21a8c1f929702adb3e738488b9f5c5da"));
    assert_eq!(milenage.f5(), hex("c47783995f72"));
    assert_eq!(milenage.f5_star(), hex("30f1197061c1"));
}

#[test]
fn a_usim_accepts_the_vector_of_test_set_1() {
    let (usim, vector) = test_set_1();
    assert_eq!(vector.autn, hex("55f328b43577b9b94a9ffac354dfafb3"));
    assert_eq!(vector.res, hex("a54211d5e3ba50bf"));
    assert_eq!(vector.ck, hex("b40ba9a3c58b2a05bbf0d987b21bf8cb"));
    assert_eq!(vector.ik, hex("f769bcd751044604127672711c6d3441"));
    assert_eq!(usim.check(&vector.rand, &vector.autn, SQN - 1), Ok(vector));
    assert!(usim.vector(&vector.rand, SQN, super::aka::AMF_SEPARATED).is_separated());
    assert!(!usim.vector(&vector.rand, SQN, [0x7f, 0xff]).is_separated());
}

#[test]
fn a_change_to_any_octet_of_rand_or_autn_is_a_mac_failure() {
    let (usim, vector) = test_set_1();
    for octet in 0..16 {
        let (mut rand, mut autn) = (vector.rand, vector.autn);
        rand[octet] ^= 1;
        autn[octet] ^= 1;
        assert_eq!(usim.check(&rand, &vector.autn, 0), Err(Refusal::MacFailure));
        assert_eq!(usim.check(&vector.rand, &autn, 0), Err(Refusal::MacFailure));
    }
}

#[test]
fn a_replay_gives_the_auts_that_cryptomobile_computes() {
    let (usim, vector) = test_set_1();
    let mut auts = hex("ba853f3c123ccf44e93596e355c6");
    assert_eq!(usim.check(&vector.rand, &vector.autn, SQN), Err(Refusal::SynchFailure { auts }));
    assert_eq!(usim.resynchronise(&vector.rand, &auts), Some(SQN));
    auts[13] ^= 1;
    assert_eq!(usim.resynchronise(&vector.rand, &auts), None);
}

#[test]
fn the_5gs_keys_are_those_of_cryptomobile() {
    let (_, vector) = test_set_1();
    let res_star = fivegs::res_star(&vector, NETWORK);
    assert_eq!(res_star, hex("f236a7417272bfb2d66d4d670733b527"));
    assert_eq!(fivegs::hres_star(&vector.rand, &res_star), hex("20a71900b01776bfd773e8c15a825446"));
    let k_seaf = fivegs::k_seaf(&fivegs::k_ausf(&vector, NETWORK), NETWORK);
    let k_amf = fivegs::k_amf(&k_seaf, "001010123456789", &[0, 0]);
    assert_eq!(fivegs::k_nas_int(&k_amf, 2), hex("658888ec7b2acf6e8b51ec5d5f7594c9"));
    for (key, expected) in [
        (k_amf, "cd1fa5bd9e50640ffce43290f679c2b55359fbd4b55eba9c1b7d557739925498"),
        (
            fivegs::k_gnb(&k_amf, COUNT),
            "f097754e8d630a0b8db07a1c10892e611df324bb11a2d25e17decd70e2e42a43",
        ),
        (
            fivegs::k_n3iwf(&k_amf, COUNT),
            "393328ce297110dd8c281ece190b91a60c9c0ddbc8ed10659732dffd0c0b4a90",
        ),
        (
            fivegs::k_asme_for_idle_mobility(&k_amf, COUNT),
            "467b1bc29a4ab3574ae107670ac54f56f3bc4af8188dcf67163542e6683e9bd2",
        ),
        (
            fivegs::k_asme_for_handover(&k_amf, COUNT),
            "5d20e27688f68dfbbddb1d40c23902eb1ce6afe81b8a34cf66e3bdaf52b1e791",
        ),
    ] {
        assert_eq!(key, hex(expected));
    }
}

#[test]
fn the_eps_keys_are_those_of_cryptomobile() {
    let k_asme = eps::k_asme(&test_set_1().1, &hex("00f110"));
    let k_enb = eps::k_enb(&k_asme, COUNT);
    assert_eq!(k_asme, hex("48579af8781c742d5120e6ed8ccac13193f38c53ab7aa69396f49ca6e1b0562d"));
    assert_eq!(k_enb, hex("5fa576500608f2856c5d904e74826a57b2fab3c5a1ca47b842858f3f14aafd31"));
    assert_eq!(
        eps::next_hop(&k_asme, &k_enb),
        hex("b4ef8ab67fbc0ba5872bb89539a7c18df22551a64f251282bcbf0d9be0c28338")
    );
    assert_eq!(eps::k_nas_int(&k_asme, 2), hex("3d6da7d07a29c8a36527b36eeda82364"));
}

#[test]
fn the_mac_is_that_of_ts_33_401_c_2_2() {
    let (key, message) = (hex("d3c5d592327fb11c4035c6680af8c6d1"), hex::<8>("484583d5afe082ae"));
    let mac = |direction| integrity::mac(&key, 0x398a_59b4, 0x1a, direction, &message);
    assert_eq!(mac(Direction::Downlink), hex("b93787e6"));
    assert_ne!(mac(Direction::Uplink), hex("b93787e6"));
}

/// EAP-SIM shares the generator with EAP-AKA. The MAC is from Python's hmac.
#[test]
fn a_master_key_expands_as_in_rfc_4186_a_5() {
    let keys = eap_aka::Keys::expand(hex("e576d5ca332e9930018bf1baee2763c795b3c712"));
    assert_eq!(keys.k_aut, hex("25af1942efcbf4bc72b3943421f2a974"));
    assert_eq!(
        keys.msk,
        hex(concat!(
            "39d45aeaf4e30601983e972b6cfd46d1c363773365690d09cd44976b525f47d3",
            "a60a985e955c53b090b2e4b73719196a402542968fd14a888f46b9a7886e4488"
        ))
    );
    assert_eq!(keys.mac(b"packet"), hex("1ca5faa6d8e466708048dedc1336b9f9"));
}

#[test]
fn the_master_key_is_that_of_pythons_hashlib() {
    let Vector { ck, ik, .. } = test_set_1().1;
    let identity = b"0001010123456789@nai.epc.mnc001.mcc001.3gppnetwork.org";
    let expected = eap_aka::Keys::expand(hex("1014e944adbd4a1f26f8834ebd0f4c9db4459b79"));
    assert_eq!(eap_aka::Keys::derive(identity, &ck, &ik), expected);
}

const SHARED_SECRET: &str = "4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742";

#[test]
fn key_exchange_follows_rfc_7748_6_1_and_refuses_bad_points() {
    let alice = hex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a");
    let bob = hex("5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb");
    assert_eq!(ikev2::shared_secret(&alice, &ikev2::public_key(&bob)), Some(hex(SHARED_SECRET)));
    assert_eq!(ikev2::shared_secret(&alice, &[0; 32]), None);
    assert_eq!(ikev2::shared_secret(&alice, &[9; 31]), None);
}

/// prf+ is HKDF-Expand, here that of Python's `cryptography`. The rest is from Python's hmac.
#[test]
fn the_ike_sa_keys_are_those_of_python() {
    let ikev2::Keys { initiator, responder } =
        ikev2::Keys::derive(&hex(SHARED_SECRET), &[1; 32], &[2; 32], 3, 4);
    assert_eq!(
        responder.sk_a,
        hex("1b65aa26af3ae325d5ef127d4074bc14e0473fb850c99a9ea35a5affcc831d2b")
    );
    assert_eq!(
        responder.sk_p,
        hex("43a0ff804bde186b0282271146ad6efbafa5eda17113c7ab27a7906399e0bfdd")
    );
    assert_eq!(initiator.checksum(b"message"), hex("4206fe5eeac479c003beb9bc0a052242"));
    assert_eq!(
        initiator.auth(b"secret", b"first message", &[2; 32], b"identity"),
        hex("9ac4dbae64fb077390cbc3bee4e602c772f10b6a228886e7ff22d993fd19fa2e")
    );
}
