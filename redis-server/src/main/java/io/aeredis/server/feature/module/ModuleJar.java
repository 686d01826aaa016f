package io.aeredis.server.feature.module;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.ModuleType;
import io.aeredis.server.spi.Feature;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** A module's jar, and the providers in it. */
record ModuleJar(URLClassLoader loader, Feature feature, List<ModuleType> types) implements AutoCloseable {
    private static final String ZIP_START = "PK";

    /** How shared libraries start on Linux, Windows and macOS. */
    private static final List<String> NATIVE_STARTS = List.of("\177ELF", "MZ", "\317\372\355\376", "\312\376\272\276");

    static ModuleJar open(Path file) throws IOException {
        requireJar(file);
        if (Feature.class.getModule().isNamed()) {
            throw new IOException("modules need the server on the class path, and it is on the module path");
        }
        URLClassLoader loader = new URLClassLoader(new URL[] {file.toUri().toURL()}, Feature.class.getClassLoader());
        try {
            List<Feature> features = ownProviders(Feature.class, loader);
            if (features.size() != 1) {
                throw new IOException("it must name one class in META-INF/services/" + Feature.class.getName()
                        + ", and names " + features.size());
            }
            return new ModuleJar(loader, features.get(0), ownProviders(ModuleType.class, loader));
        } catch (IOException | ServiceConfigurationError | LinkageError e) {
            loader.close();
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Tells whether an object, such as a callback, is of one of the jar's classes. */
    boolean owns(Object object) {
        return loader.equals(object.getClass().getClassLoader());
    }

    @Override
    public void close() {
        try {
            loader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void requireJar(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no such file");
        }
        try (InputStream content = Files.newInputStream(file)) {
            String start = new String(content.readNBytes(Integer.BYTES), ISO_8859_1);
            if (!start.startsWith(ZIP_START)) {
                throw new IOException(
                        NATIVE_STARTS.stream().anyMatch(start::startsWith)
                                ? "it is a C module, and this server runs no native code; its modules are Java jars"
                                : "it is not a jar");
            }
        }
    }

    private static <T> List<T> ownProviders(Class<T> service, ClassLoader loader) {
        return ServiceLoader.load(service, loader).stream()
                .filter(provider -> loader.equals(provider.type().getClassLoader()))
                .map(ServiceLoader.Provider::get)
                .toList();
    }
}
