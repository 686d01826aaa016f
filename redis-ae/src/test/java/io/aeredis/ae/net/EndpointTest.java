package io.aeredis.ae.net;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 127.0.0.1:9",
        "::1, [::1]:9",
        "::, [::]:9",
        "2001:db8::, [2001:db8::]:9",
        "2001:0:0:1:0:0:0:1, [2001:0:0:1::1]:9",
        "1:0:2:3:4:5:6:7, [1:0:2:3:4:5:6:7]:9"
    })
    void isSpelledAsInRedis(String host, String expected) {
        assertEquals(expected, new Endpoint(new InetSocketAddress(host, 9)).toString());
    }
}
