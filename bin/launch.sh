# Shared by the launchers, which set $root: finds a JDK, and builds the project if there is no build yet.

# Sets $major to the feature version of the JDK in a folder, or to 0. It reads a file, since starting Java is slow.
read_major() {
    major=0
    [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 0
    while IFS='="' read -r key _ value; do
        [ "$key" != JAVA_VERSION ] || major=${value%%[!0-9]*}
    done <"$1/release"
}

# Sets $java to the program, and $newest to its feature version, which is below 17 if it is not known.
find_java() {
    if [ -n "${JAVA_HOME:-}" ]; then
        java=$JAVA_HOME/bin/java
        [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java"
        read_major "$JAVA_HOME"
        newest=${major:-0}
        return
    fi
    java=$(command -v java) || java=
    newest=16
    on_path=$(readlink -f "$java" 2>/dev/null) || on_path=
    for home in "${on_path%/bin/java}" /usr/lib/jvm/* /opt/java/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
        "${HOME:-}"/.sdkman/candidates/java/*; do
        read_major "$home"
        if [ "${major:-0}" -gt "$newest" ]; then
            newest=$major
            java=$home/bin/java
        fi
    done
    [ -n "$java" ] || fail "Java 17 or later is needed; install it, or set JAVA_HOME"
}

# Sets $folder to where a module's jar is: in a checkout, or in an unpacked archive.
find_folder() {
    folder=$root/$1/target
    [ -f "$root/pom.xml" ] || [ ! -d "$root/lib" ] || folder=$root/lib
}

# Sets $class_path to the jars of the given modules, building them first if one is missing.
find_jars() {
    class_path=
    for module in "$@"; do
        find_folder "$module"
        jar=$folder/$module.jar
        [ -f "$jar" ] || build "$module"
        class_path=${class_path:+$class_path:}$jar
    done
}

# Sets $use_archive to the flag for an archive of classes, which makes the start faster. The arguments are the module
# that keeps it, and a main class whose run is recorded. In a read-only folder, an archive is used if it is there.
use_start_archive() {
    find_folder "$1"
    archive=$folder/$1-$newest.archive
    if [ "$newest" -ge 17 ] && [ -w "${archive%/*}" ]; then
        rest=$class_path:
        while [ -n "$rest" ] && [ -f "$archive" ] && [ ! "${rest%%:*}" -nt "$archive" ]; do
            rest=${rest#*:}
        done
        [ -z "$rest" ] || record_start_archive "$2"
    fi
    # An archive that does not fit the JVM or its flags is only not used, so there is no need to hear of it.
    if [ -s "$archive" ] && [ "$newest" -ge 25 ]; then
        flags="$flags -Xlog:aot*=off,cds*=off" use_archive=-XX:AOTCache=$archive
    elif [ -s "$archive" ]; then
        flags="$flags -Xlog:cds*=off" use_archive=-XX:SharedArchiveFile=$archive
    else
        use_archive=-Xshare:auto
    fi
}

# A JVM that cannot record leaves an empty file, so that it is not asked again.
# shellcheck disable=SC2086
record_start_archive() {
    work=$(mktemp -d "$archive.XXXXXX" 2>/dev/null) || return 0
    if [ "$newest" -ge 25 ]; then
        "$java" $flags -XX:AOTCacheOutput="$work/archive" -cp "$class_path" "$1"
    else
        "$java" $flags -XX:DumpLoadedClassList="$work/list" -cp "$class_path" "$1" &&
            "$java" $flags -Xshare:dump -XX:SharedClassListFile="$work/list" -XX:SharedArchiveFile="$work/archive" -cp "$class_path"
    fi </dev/null >/dev/null 2>&1 || rm -f "$work/archive"
    [ -f "$work/archive" ] || : >"$work/archive"
    mv -f "$work/archive" "$archive"
    rm -rf "$work"
}

build() {
    [ -f "$root/pom.xml" ] || fail "$jar is missing"
    command -v mvn >/dev/null || fail "there is no build yet, and Maven is not installed"
    echo "Building Aeredis; this happens once." >&2
    (cd "$root" && mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true \
        --projects "redis-server,redis-cli,$1" --also-make package) </dev/null >&2 || fail "the build failed"
}

fail() {
    echo "${0##*/}: $1" >&2
    exit 1
}
