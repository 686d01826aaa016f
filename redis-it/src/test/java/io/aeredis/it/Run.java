package io.aeredis.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A finished run of a program. Its output has one char for each byte, standard error included. */
record Run(int exitCode, String output) {
    static Run of(Path program, List<String> arguments, String input) throws IOException {
        List<String> command = new ArrayList<>(List.of(program.toString()));
        command.addAll(arguments);
        Path outputFile = Files.createTempFile("aeredis-it", ".out");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(outputFile.toFile())
                .start();
        try {
            try (OutputStream standardInput = process.getOutputStream()) {
                standardInput.write(input.getBytes(ISO_8859_1));
            }
            int exitCode =
                    process.onExit().orTimeout(120, TimeUnit.SECONDS).join().exitValue();
            return new Run(exitCode, Files.readString(outputFile, ISO_8859_1));
        } finally {
            process.destroyForcibly();
            Files.delete(outputFile);
        }
    }

    static Run of(Path program, String... arguments) throws IOException {
        return of(program, List.of(arguments), "");
    }
}
