FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY .mvn .mvn
COPY pom.xml .
COPY src/main src/main
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip package

# Not Alpine: RocksDB needs libstdc++.
FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --no-create-home hawkwatch && install -d -o hawkwatch -g hawkwatch /data
COPY --from=build /source/target/lib /opt/hawkwatch/lib
COPY --from=build /source/target/hawkwatch.jar /opt/hawkwatch/
COPY bin/hawkwatch /opt/hawkwatch/bin/

ENV PATH=/opt/hawkwatch/bin:$PATH \
    JAVA_OPTS=-XX:MaxRAMPercentage=60 \
    HAWKWATCH_DATA_DIR=/data \
    HAWKWATCH_HTTP_HOST=0.0.0.0
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080

# Bash speaks TCP by itself, so the image needs no HTTP client.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${HAWKWATCH_HTTP_PORT:-8080} && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.. 200' <&3"]

ENTRYPOINT ["hawkwatch"]
CMD ["serve"]
