package io.aeredis.server.feature.acl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.StartupException;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserStoreTest {
    private static final String CLEAN =
            "user app on >pw ~app:* &news +@read -keys (+set %W~log:*)\nuser default on nopass ~* &* +@all\n";

    @TempDir
    private Path folder;

    private Path file() {
        return folder.resolve("users.acl");
    }

    private TestServer serverWith(String content) throws IOException {
        Files.writeString(file(), content);
        return new TestServer("aclfile", file().toString());
    }

    @Test
    void everySpellingOfAFileReadsAsTheCleanOne() throws IOException {
        try (TestServer server = serverWith(CLEAN)) {
            TestClient client = server.connect();
            String expected = client.call("ACL LIST");
            for (byte[] variant : List.of(
                    ("\uFEFF" + CLEAN).getBytes(UTF_8),
                    CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
                    CLEAN.getBytes(StandardCharsets.UTF_16),
                    CLEAN.getBytes(StandardCharsets.UTF_16LE),
                    ("# comment\n\n " + CLEAN.replace(" ", " \t")).getBytes(UTF_8),
                    CLEAN.replace("user", "USER")
                            .replace(" on", " ON")
                            .replace("@read", "@READ")
                            .getBytes(UTF_8))) {
                Files.write(file(), variant);
                client.run("ACL DELUSER app", "ACL LOAD").expect("ACL LIST", expected);
            }
        }
    }

    @Test
    void aBadFileChangesNothingAndItsFaultsShowNoPassword() throws IOException {
        try (TestServer server = serverWith(CLEAN)) {
            TestClient app = server.connect().run("AUTH app pw");
            Files.writeString(
                    file(), "user good on\nuser a hunter2\nuser b +nope\nuser good\nusr c\nuser d (>hunter2\n");
            assertEquals(
                    "-ERR F:2: Syntax error. F:3: Error in applying operation '+nope': Unknown command or "
                            + "category name in ACL. F:4: Duplicate user 'good' found. F:5 should start with user "
                            + "keyword followed by "
                            + "the username. F:6: Unmatched parenthesis in selector definition. WARNING: ACL errors "
                            + "detected, no change to the previously active ACL rules was performed",
                    server.connect().call("ACL LOAD").replace(file().toString(), "F"));
            server.connect().expect("ACL USERS", "[app, default]");
            app.run("GET app:1");
        }
        String message = assertThrows(StartupException.class, () -> serverWith("\nuser a hunter2"))
                .getMessage();
        assertTrue(
                message.endsWith("users.acl:2: Syntax error. WARNING: ACL errors detected, no change to the "
                        + "previously active ACL rules was performed"),
                message);
    }

    @Test
    void whatIsSavedLoadsAgain() throws IOException {
        try (TestServer server = serverWith(CLEAN)) {
            TestClient client = server.connect();
            TestClient app = server.connect().run("AUTH app pw");
            client.run(
                    "ACL SETUSER \"caf\\xc3\\xa9\" on \">\\xff\\x00\" \"~\\x85\\xa0'\" +select|1",
                    "ACL SETUSER star %R~* %W~* ~more",
                    "ACL SAVE");
            String saved = client.call("ACL LIST");
            client.run("ACL SETUSER extra", "CONFIG SET acl-pubsub-default allchannels", "ACL LOAD")
                    .expect("ACL LIST", saved);
            app.expectClosed();
            assertTrue(client.run("ACL SETUSER odd '(~a) ~b)'").call("ACL SAVE").startsWith("-ERR There was an error"));
            client.run("ACL LOAD").expect("ACL LIST", saved);
            assertEquals(
                    List.of("users.acl"),
                    List.of(Objects.requireNonNull(folder.toFile().list())));
        }
    }

    @Test
    void usersComeFromDirectivesAndOverruleRequirepass() {
        try (TestServer server = new TestServer(
                "requirepass", "old", "user", "app on '>a b' (+get ~k)", "user", "default on >new +ping")) {
            server.connect()
                    .run("AUTH app 'a b'", "GET k", "AUTH new")
                    .expect("AUTH old", "-WRONGPASS invalid username-password pair or user is disabled.");
        }
        for (String[] bad :
                List.of(new String[] {"user", "a", "user", "a"}, new String[] {"user", "a", "aclfile", "f"})) {
            String message = assertThrows(StartupException.class, () -> new TestServer(bad))
                    .getMessage();
            assertTrue(message.contains(bad[2].equals("user") ? "Duplicate user 'a'" : "one or the other"), message);
        }
    }
}
