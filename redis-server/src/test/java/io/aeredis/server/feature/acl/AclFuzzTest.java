package io.aeredis.server.feature.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.fuzz.Fuzz;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AclFuzzTest {
    private static final List<String> SAMPLES = List.of(
            "user app on >pw ~app:* &news +@read -keys (+set %W~log:*)\n# comment\nuser idle off\n",
            "user a on nopass allkeys allchannels +@all -@admin +config|get -client|kill +select|0\r\n",
            "user b reset #" + "0a".repeat(32) + " %R~x* %RW~y resetchannels &c? (~\"a\" +get) (&z) clearselectors\n",
            "user c >one >two <one sanitize-payload nocommands ( +@hash ~h[a-c] &* ) resetkeys ~k\n");
    private static final List<String> TOKENS = List.of(
            " ", "\n", "(", ")", " (", ") ", "\"", "'", "\\", "|", " ~", " %", " &", " +", " -", "@", " >", " #", "*",
            "\\x20");

    @Test
    void aFileChangesNothingOrGivesUsersThatSurviveARoundTrip(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("users.acl"));
        try (TestServer server = new TestServer("aclfile", file.toString())) {
            TestClient client = server.connect();
            new Fuzz(SAMPLES, TOKENS).run(200, (input, random) -> {
                List<String> before = client.sorted("ACL LIST");
                Files.writeString(file, input, ISO_8859_1);
                String reply = client.call("ACL LOAD");
                List<String> after = client.sorted("ACL LIST");
                if (reply.startsWith("-")) {
                    assertTrue(reply.endsWith("no change to the previously active ACL rules was performed"), reply);
                    assertEquals(before, after);
                    return false;
                }
                // The format cannot spell every pattern of a selector, and then nothing is saved.
                if (client.call("ACL SAVE").startsWith("-")) {
                    assertTrue(after.stream().anyMatch(user -> user.contains(" (")), after::toString);
                    assertEquals(input, Files.readString(file, ISO_8859_1));
                }
                assertEquals(after, client.run("ACL LOAD").sorted("ACL LIST"));
                return true;
            });
        }
    }
}
