package io.aeredis.ae.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class HostsTest {
    @Test
    void namesAreNoLiterals() {
        for (String host : List.of("", "localhost", "1.2.3", "256.0.0.1", "cafe", "[::1]")) {
            assertFalse(Hosts.isLiteral(host), host);
        }
    }

    @Test
    void literalsGetTheirUsualSpelling() {
        Map.of("127.0.0.1", "127.0.0.1", "127.0.0.01", "127.0.0.1", "0:0:0:0:0:0:0:1", "::1")
                .forEach((host, usual) -> {
                    assertTrue(Hosts.isLiteral(host), host);
                    assertEquals(Optional.of(usual), Hosts.ipOf(host));
                });
        assertEquals(Optional.empty(), Hosts.ipOf("1:2"));
    }
}
