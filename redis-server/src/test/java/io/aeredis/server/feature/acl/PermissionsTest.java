package io.aeredis.server.feature.acl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Directive;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.spi.Permissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PermissionsTest extends CommandTestBase {
    private static final String NO_KEY = "-NOPERM No permissions to access a key";
    private static final String NO_CHANNEL = "-NOPERM No permissions to access a channel";
    private static final String WRONG_PASSWORD = "-WRONGPASS invalid username-password pair or user is disabled.";

    private TestClient userWith(String rules) {
        client.run("ACL SETUSER u reset on >pw " + rules);
        return server.connect().run("AUTH u pw");
    }

    private static String noCommand(String name) {
        return "-NOPERM User u has no permissions to run the '" + name + "' command";
    }

    private static Arguments request(String line) {
        return Arguments.of(
                Directive.split(line, "test").stream().map(Slice::of).toList());
    }

    @Test
    void everyCommandIsRefusedBeforeAuthAndWithoutItsPermission() {
        TestClient powerless = userWith("~* &*");
        client.run("CONFIG SET requirepass secret");
        TestClient stranger = server.connect();
        List<Command> commands =
                server.inside(context -> context.dispatcher().commands().all());
        List<String> open = new ArrayList<>();
        for (Command command : commands) {
            String name = command.name();
            int missing = Math.abs(command.arity()) - (name.contains("|") ? 2 : 1);
            String line = command.typedName() + " 1".repeat(Math.max(missing, 0));
            if (command.is(CommandFlag.NO_AUTH)) {
                open.add(name);
            } else if (command.subcommands().isEmpty() || missing == 0) {
                String refusal =
                        noCommand(name.startsWith("debug|") ? "debug" : name).substring(1);
                assertTrue(stranger.call(line).endsWith("NOAUTH Authentication required."), line);
                client.run("ACL SETUSER u -@all");
                assertTrue(powerless.call(line).endsWith(refusal), line);
                client.run("ACL SETUSER u +@all -" + name);
                assertTrue(powerless.call(line).endsWith(refusal), line);
                client.run("ACL SETUSER u -@all +" + name).expect("ACL DRYRUN u " + line, "+OK");
            }
        }
        assertEquals(List.of("auth", "hello", "quit", "reset"), open);
        assertTrue(commands.size() > 250);
    }

    @Test
    void passwordsAreHashedAndAUserMayHaveSeveral() {
        String hash = "30c952fab122c3f9759f02a6d95c3758b246b4fee239957b2d4fee46e26170c4";
        client.run("ACL SETUSER u on >pw >other +acl|whoami");
        TestClient user = server.connect().run("AUTH u other", "HELLO 2 AUTH u pw");
        user.expect("ACL WHOAMI", "u").expect("AUTH u PW", WRONG_PASSWORD).expect("AUTH nobody pw", WRONG_PASSWORD);
        client.run("ACL SETUSER u <other off")
                .expect(
                        "ACL GETUSER u",
                        "[flags, [off, sanitize-payload], passwords, [" + hash
                                + "], commands, -@all +acl|whoami, keys, , channels, , selectors, []]");
        user.expect("AUTH u pw", WRONG_PASSWORD)
                .expect("ACL WHOAMI", "u")
                .run("RESET")
                .expect("ACL WHOAMI", "default");
        assertEquals("3", client.info("acl_access_denied_auth"));
    }

    @Test
    void theLastRuleThatAppliesDecides() {
        TestClient user = userWith("~* +@string -@write +append +client -client|id +select|1 +debug|log");
        user.run("GET k", "APPEND k v", "CLIENT GETNAME", "SELECT 1", "DEBUG LOG hello")
                .expect("SET k v", noCommand("set"))
                .expect("CLIENT ID", noCommand("client|id"))
                .expect("SELECT 0", noCommand("select"))
                .expect("DEBUG NONSENSE", noCommand("debug"));
        client.run("ACL SETUSER u -@connection");
        user.expect("SELECT 1", noCommand("select"));
    }

    @Test
    void categoriesCoverCommandsThatAreDeclaredLater() {
        TestClient user = userWith("+@read -@hash");
        server.inside(context -> {
            context.commands("server")
                    .add("late", 1, "")
                    .readOnly()
                    .summary("-")
                    .runs(call -> call.reply().ok());
            context.commands("server", AclCategory.HASH)
                    .add("hlate", 1, "")
                    .readOnly()
                    .summary("-")
                    .runs(call -> call.reply().ok());
            return context;
        });
        user.expect("LATE", "+OK").expect("HLATE", noCommand("hlate"));
    }

    @Test
    void eachKeyNeedsTheAccessThatTheRequestMakesOfIt() {
        TestClient user = userWith("+@all %R~r* %W~w* ~both ~streams ~STREAMS ~storedist ~STOREDIST");
        user.run(
                "SET w v",
                "GET r",
                "COPY r w",
                "BITFIELD r GET u8 0",
                "STRLEN w",
                "DELEX w",
                "SET both v GET",
                "SORT r BY nosort STORE w");
        for (String refused : List.of(
                "GET w",
                "SET r v",
                "SET w v GET",
                "SET w v IFEQ guess",
                "DELEX w IFNE guess",
                "DELIFEQ w guess",
                "MSET w v other v",
                "BITFIELD r GET u8 0 SET u8 0 1",
                "ZUNIONSTORE w 2 r other",
                "SORT r STORE w STORE other",
                "GEORADIUS r 0 0 1 m STORE w STORE other",
                "GEORADIUS r 0 0 1 m STORE storedist STOREDIST other",
                "XREAD COUNT 1 STREAMS r other 0 0",
                "XREADGROUP COUNT 1 GROUP streams streams STREAMS other >")) {
            user.expect(refused, NO_KEY);
        }
        client.expect(
                "ACL DRYRUN u MIGRATE host 1 '' 0 1 AUTH KEYS KEYS both other",
                "User u has no permissions to access the 'other' key");
        user.expect("SORT r BY r*", "-ERR BY option of SORT denied due to insufficient ACL permissions.")
                .expect("SORT_RO r GET r*", "-ERR GET option of SORT denied due to insufficient ACL permissions.");
        client.run("ACL SETUSER u '(+sort %R~*)'");
        user.expect("SORT r BY x* GET y*", "[]");
    }

    @Test
    void oneSelectorMustAllowTheWholeRequest() {
        userWith("+mget ~a (+mget +set ~b)")
                .run("MGET a", "MGET b", "SET b v")
                .expect("MGET a b", NO_KEY)
                .expect("SET a v", NO_KEY);
    }

    @Test
    void aSubscriberWhoLosesAChannelIsClosed() {
        TestClient loser = userWith("+@all &news.* &chat");
        loser.run("PUBLISH news.1 m").expect("PUBLISH other m", NO_CHANNEL).expect("PSUBSCRIBE news.1*", NO_CHANNEL);
        loser.run("PSUBSCRIBE news.*");
        TestClient keeper = server.connect().run("AUTH u pw", "SSUBSCRIBE chat");
        client.run("ACL SETUSER u resetchannels &chat &news.1");
        loser.expectClosed();
        keeper.run("PING");
    }

    @Test
    void deletingOrKillingAUserClosesItsClients() {
        TestClient user = userWith("+@all");
        assertTrue(client.call("CLIENT LIST").contains(" user=u "));
        client.expect("CLIENT KILL USER u", ":1").expect("CLIENT KILL USER v", "-ERR No such user 'v'");
        user.expectClosed();
        TestClient second = userWith("+@all");
        second.expect("ACL DELUSER u u v", ":1").expectClosed();
    }

    @Test
    void execChecksEachCommandAgain() {
        TestClient user = userWith("+@all ~*").run("MULTI", "SET a 1", "SET b 1");
        client.run("ACL SETUSER u resetkeys ~b");
        user.expect(
                "EXEC",
                "[-NOPERM ACLs rules changed between the moment the transaction was accumulated and the EXEC call. "
                        + "This command is no longer allowed for the following reason: no permission to touch "
                        + "the specified keys, +OK]");
        assertTrue(
                client.call("ACL LOG").startsWith("[[count, :1, reason, key, context, multi, object, a, username, u,"));
    }

    @Test
    void aScriptHasTheRightsOfItsCaller() {
        long id = Long.parseLong(userWith("+@all ~a").call("CLIENT ID").substring(1));
        String error = server.inside(context -> {
            Client script = context.clients().internal();
            script.set(ClientFlag.SCRIPT, true);
            script.setCaller(context.clients().find(id).orElseThrow());
            Command get = context.dispatcher().commands().find("get").orElseThrow();
            Permissions permissions = context.services().get(Permissions.class);
            assertTrue(permissions.allows(script, get, request("GET a")));
            assertFalse(permissions.allows(script, get, request("GET c")));
            return assertThrows(
                            ReplyError.class,
                            () -> context.dispatcher()
                                    .checkInner(Admission.Stage.PERMISSION, script, get, request("GET b")))
                    .getMessage();
        });
        assertEquals("ERR ACL failure in script: No permissions to access a key", error);
        assertTrue(client.call("ACL LOG").contains("context, lua, object, b, username, u,"));
        assertEquals("1", client.info("acl_access_denied_key"));
    }

    @Test
    void theLogGroupsRepeatsForAMinuteAndHasABound() {
        TestClient user = userWith("");
        user.call("PING");
        user.call("PING");
        server.advanceMillis(60_001);
        user.call("PING");
        assertTrue(client.call("ACL LOG").matches(".*count, :1,.*entry-id, :1,.*count, :2,.*entry-id, :0,.*"));
        client.run("CONFIG SET acllog-max-len 1");
        user.call("ECHO a");
        assertFalse(client.call("ACL LOG").contains("object, ping"));
        client.run("ACL LOG RESET").expect("ACL LOG", "[]");
    }

    @Test
    void aBadRuleChangesNothingAndNoTextForgesALine() {
        String before = client.call("ACL LIST");
        for (String rule : List.of(
                "~a\\nb",
                "&a\\nb",
                "+select|0\\nuser",
                "(~a \\\"~b\\\\nc\\\")",
                "%~a",
                "%RR~a",
                "(",
                "+no",
                "#0",
                "<no")) {
            assertTrue(client.call("ACL SETUSER default reset \"" + rule + "\"").startsWith("-ERR "), rule);
        }
        client.expect("ACL SETUSER \"a\\r\\nb\"", "-ERR Usernames can't contain spaces or null characters")
                .expect("ACL DRYRUN \"a\\r\\n+OK\" PING", "-ERR User 'a  +OK' not found")
                .expect("ACL LIST", before);
        assertTrue(client.call("CLIENT SETNAME \"a\\nid=1\"").startsWith("-ERR "));
        client.call("\"x\\r\\nforged:1\"");
        assertNull(client.info("forged"));
    }

    @Test
    void anHttpRequestIsDropped() {
        for (String start : List.of("POST / HTTP/1.1", "PUT / HTTP/1.1\r\nHost: localhost")) {
            TestClient browser = server.connect();
            browser.sendRaw(start + "\r\n\r\nSET k v\r\n");
            browser.expectClosed();
        }
        client.expect("EXISTS k", ":0");
        assertEquals(
                1,
                server.log().stream()
                        .filter(line -> line.contains("SECURITY ATTACK"))
                        .count());
    }

    @Test
    void declarationsSayWhatIsSecret() {
        for (String line : List.of(
                "AUTH ! !",
                "HELLO 3 SETNAME n auth ! !",
                "ACL SETUSER ! ! !",
                "CONFIG SET hz 1 REQUIREPASS ! tls-key-file-pass !",
                "MIGRATE host 1 auth 0 1 AUTH ! COPY AUTH2 ! ! REPLACE",
                "SET auth v")) {
            Arguments request = request(line);
            Command command =
                    server.inside(context -> context.dispatcher().commands().find(request));
            for (int i = 0; i < request.count(); i++) {
                assertEquals(request.get(i).is("!"), command.isSecret(request, i), line + " at " + i);
            }
        }
    }
}
