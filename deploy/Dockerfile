# From the project's root, after mvn package: docker build -f deploy/Dockerfile -t rebalancer .
# Any base with Java 17 or later on its PATH, glibc, libstdc++ and bash will do.
ARG BASE=eclipse-temurin:17-jre
FROM ${BASE}

RUN install -d -o 10001 -g 10001 /data
COPY deploy/image/healthcheck /app/healthcheck
COPY target/rebalancer.jar /app/rebalancer.jar

# Listening beyond loopback needs REBALANCER_API_TOKEN, or the service refuses to start.
ENV REBALANCER_HTTP_HOST=0.0.0.0 \
    REBALANCER_DATA_DIR=/data \
    REBALANCER_LOG_FORMAT=json

USER 10001:10001
WORKDIR /app
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["bash", "/app/healthcheck"]
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-jar", "/app/rebalancer.jar"]
CMD ["serve"]
