package io.aeredis.server.feature.observe;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** How INFO spells fractions. */
final class Decimals {
    private Decimals() {}

    static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }
}
