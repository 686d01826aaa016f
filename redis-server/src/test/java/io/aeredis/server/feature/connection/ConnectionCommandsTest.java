package io.aeredis.server.feature.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.info.Version;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionCommandsTest extends CommandTestBase {
    @Test
    void helloGivesEveryFieldWithItsWireType() {
        String fields = "server, redis, version, " + Version.REDIS
                + ", proto, :%d, id, :1, mode, standalone, role, master, modules, []";
        client.expect("HELLO", "[" + fields.formatted(2) + "]")
                .expect("HELLO 3 SETNAME me", "{" + fields.formatted(3) + "}");
        client.expect("HELLO 4", "-NOPROTO unsupported protocol version").expect("CLIENT GETNAME", "me");
        client.send("INFO server");
        assertInstanceOf(RespValue.Verbatim.class, client.readValue());
    }

    @Test
    void aPasswordGuardsEveryCommandButTheHandshake() {
        client.run("CONFIG SET requirepass secret");
        TestClient stranger = server.connect();
        for (Command command :
                server.inside(context -> context.dispatcher().commands().all())) {
            if (!command.is(CommandFlag.NO_AUTH) && command.subcommands().isEmpty()) {
                String words = command.typedName()
                        + " x"
                                .repeat(Math.abs(command.arity())
                                        - command.typedName().split(" ").length);
                assertTrue(stranger.call(words).endsWith("NOAUTH Authentication required."), words);
            }
        }
        stranger.expect("AUTH secre", "-WRONGPASS invalid username-password pair or user is disabled.");
        stranger.run("HELLO 3 AUTH default secret", "PING", "RESET").expect("PING", "-NOAUTH Authentication required.");
    }

    @ParameterizedTest
    @CsvSource({"protected-mode yes, true", "protected-mode no, false", "requirepass secret, false"})
    void protectedModeTurnsAwayOtherMachines(String setting, boolean refused) {
        client.run("CONFIG SET " + setting);
        DistantConnection distant = new DistantConnection();
        server.inside(context -> context.clients().connect(distant));
        client.run("PING");
        assertEquals(
                refused,
                server.inside(context -> distant.received().startsWith("-DENIED Redis is running in protected mode")
                        && !distant.isOpen()));
    }

    @Test
    void resetReturnsToTheStateOfANewConnection() {
        client.run("HELLO 3 SETNAME me", "SELECT 2", "CLIENT TRACKING on", "WATCH k", "SUBSCRIBE c", "MULTI")
                .expect("RESET", "+RESET");
        assertTrue(client.call("CLIENT INFO")
                .matches("(?s).* name= .* flags=N db=0 sub=0 .* multi=-1 .* redir=-1 resp=2 .*"));
    }

    @Test
    void clientListHasRedissFieldsInOrder() {
        client.run("CLIENT SETINFO lib-name jedis")
                .expect(
                        "CLIENT SETNAME \"a\\nb\"",
                        "-ERR Client names cannot contain spaces, newlines or special characters.");
        assertTrue(client.call("CLIENT LIST").endsWith(" lib-name=jedis lib-ver=\n"));
        assertEquals(
                "id addr laddr fd name age idle flags db sub psub ssub multi qbuf qbuf-free "
                        + "argv-mem multi-mem rbs rbp obl oll omem tot-mem events cmd user redir resp "
                        + "lib-name lib-ver",
                client.call("CLIENT LIST").strip().replaceAll("=\\S*", ""));
    }

    @Test
    void repliesCanBeSwitchedOff() {
        client.sendRaw(
                "CLIENT REPLY SKIP\r\nINCR n\r\nINCR n\r\nCLIENT REPLY OFF\r\nINCR n\r\nNOSUCH\r\nCLIENT REPLY ON\r\n");
        assertEquals(List.of(":2", "+OK"), List.of(client.read(), client.read()));
        client.expect("GET n", "3");
    }

    @Test
    void killByAgeSparesTheYounger() {
        TestClient older = server.connect().run("PING");
        server.advanceMillis(3000);
        TestClient younger = server.connect().run("PING");
        server.advanceMillis(1000);
        client.expect("CLIENT KILL MAXAGE 0", "-ERR maxage should be greater than 0");
        client.expect("CLIENT KILL MAXAGE 5", ":0").expect("CLIENT KILL MAXAGE 4", ":1");
        older.expectClosed();
        younger.expect("PING", "+PONG");
    }

    @Test
    void killSparesTheCallerUnlessTold() {
        TestClient other = server.connect().run("PING");
        client.expect("CLIENT KILL TYPE normal", ":1");
        other.expectClosed();
        client.expect("CLIENT KILL TYPE normal SKIPME no", ":1").expectClosed();
    }
}
