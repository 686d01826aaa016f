package io.aeredis.server.feature.admin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.config.Directive;
import io.aeredis.server.config.Setting;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConfigCommandsTest extends CommandTestBase {
    @Test
    void aHiddenSettingShowsOnlyByItsName() {
        client.expect("CONFIG GET key-load-*", "[]").expect("CONFIG GET key-load-delay", "[key-load-delay, 0]");
    }

    @Test
    void aRewriteNeedsAFile() {
        client.expect("CONFIG REWRITE", "-ERR The server is running without a config file");
    }

    @Test
    void aSettingWithoutEffectIsLoggedOnce() {
        client.run(
                "CONFIG SET crash-log-enabled no",
                "CONFIG SET crash-log-enabled yes",
                "CONFIG SET crash-log-enabled no");
        assertEquals(
                List.of("The setting 'crash-log-enabled' has no effect: the JVM reports crashes."),
                server.log().stream().filter(line -> line.contains("no effect")).toList());
    }

    @Test
    void everySettingTakesItsOwnText() {
        for (Setting<?> setting : server.inside(context -> context.config().settings())) {
            if (setting.isMutable() && !setting.isGuarded()) {
                client.expect("CONFIG SET " + Directive.join(List.of(setting.name(), setting.text())), "+OK");
            }
        }
    }
}
