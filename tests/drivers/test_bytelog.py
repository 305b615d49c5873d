from drivers.bytelog import ByteLog


def test_a_log_starts_at_a_frame_and_holds_only_what_was_received():
    kept = bytearray()
    log = ByteLog(kept.extend)
    log.tap("midway", b"   12.3")
    log.tap("received", b"45 kg\r-   12.345 kg\r")
    log.tap("sent", b"IP\r\n")
    assert kept == b"-   12.345 kg\r"
