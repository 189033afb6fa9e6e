//! Streams that are not what they should be, given to both servers.

use serde_json::json;

use crate::server::{Server, framed};

const SERVERS: [&str; 2] = ["dap", "lsp"];

#[test]
fn a_broken_stream_ends_the_server_with_the_reason() {
    let endless_header = "x".repeat(100_000);
    for server in SERVERS {
        for (bytes, reason) in [
            ("Content-Length: 100\r\n\r\n{\"seq\"", "ends inside a message of 100 bytes"),
            ("Content-Length: 10", "cut short"),
            ("Content-Length: 10\r\n", "cut short"),
            ("Content-Length: -1\r\n\r\n", "`-1` is not a length"),
            ("Content-Length: 99999999999999999999999\r\n\r\n", "is not a length"),
            ("Content-Type: text\r\n\r\n{}", "no Content-Length"),
            ("{\"seq\": 1}\n", "is not a header"),
            (&endless_header, "too long"),
        ] {
            let mut server = Server::start(server);
            server.write(bytes);
            let ended = server.close_input().wait();
            assert_eq!((ended.code, ended.unread.len()), (2, 0), "{reason}");
            assert!(ended.err.contains(reason), "{}", ended.err);
        }
    }
}

#[test]
fn a_message_that_is_too_large_is_not_waited_for() {
    for server in SERVERS {
        let mut server = Server::start(server);
        server.write("Content-Length: 999999999999\r\n\r\n");
        let ended = server.wait();
        assert_eq!(ended.code, 2);
        assert!(ended.err.contains("past the limit of 64 MiB"), "{}", ended.err);
    }
}

#[test]
fn a_message_may_come_a_byte_at_a_time_with_other_headers() {
    let request = json!({"seq": 1, "command": "initialize", "id": 1, "method": "initialize", "é": "😀"});
    let bytes = format!("Content-Type: application/json\r\n{}", framed(&request.to_string()).to_lowercase());
    for server in SERVERS {
        let mut server = Server::start(server);
        for byte in bytes.bytes() {
            server.write([byte]);
        }
        let answer = server.receive().unwrap();
        assert!(answer["success"] == true || answer["result"].is_object(), "{answer}");
        assert_eq!(server.close_input().wait().code, 0);
    }
}
