ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-25
ARG BASE_IMAGE=eclipse-temurin:25-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# The archive of an earlier "mvn package" is used as it is, and then no Maven and no network are needed.
RUN ls target/aeredis-*.tar.gz >/dev/null 2>&1 || mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true package
RUN mkdir /opt/aeredis \
    && tar -xzf "$(ls -t target/aeredis-*.tar.gz | head -n 1)" -C /opt/aeredis --strip-components 1 --no-same-owner \
    && rm /opt/aeredis/bin/*.cmd \
    && cp docker/defaults.conf /opt/aeredis \
    && install -m 755 docker/docker-entrypoint.sh /opt/aeredis

FROM ${BASE_IMAGE}
COPY --from=build /opt/aeredis /opt/aeredis
# Running each program once records its classes, for a faster start.
RUN groupadd --non-unique --gid 999 redis \
    && useradd --non-unique --uid 999 --gid redis --no-create-home --home-dir /data redis \
    && install -d -o redis -g redis /data \
    && ln -s /opt/aeredis/bin/redis-* /opt/aeredis/docker-entrypoint.sh /usr/local/bin \
    && redis-server --version \
    && redis-cli --version
ENV AEREDIS_DEFAULTS=/opt/aeredis/defaults.conf
VOLUME /data
WORKDIR /data
EXPOSE 6379
ENTRYPOINT ["docker-entrypoint.sh"]
CMD ["redis-server"]
