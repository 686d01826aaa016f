package io.aeredis.server.feature.geo;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.ReplyError;
import java.math.BigDecimal;

/** The units of distance. */
enum Unit {
    M(1),
    KM(1000),
    FT(0.3048),
    MI(1609.34);

    private static final int DECIMALS = 4;
    private static final double DECIMAL_SCALE = 1e4;

    private final double meters;

    Unit(double meters) {
        this.meters = meters;
    }

    static Unit read(Slice word) {
        for (Unit unit : values()) {
            if (word.is(unit.name())) {
                return unit;
            }
        }
        throw ReplyError.of("unsupported unit provided. please use M, KM, FT, MI");
    }

    double toMeters(double distance) {
        return distance * meters;
    }

    double fromMeters(double distance) {
        return distance / meters;
    }

    /** Spells a distance in this unit, with four decimals. */
    String spell(double distanceMeters) {
        long scaled = (long) Math.rint(fromMeters(distanceMeters) * DECIMAL_SCALE);
        return BigDecimal.valueOf(scaled, DECIMALS).toPlainString();
    }
}
