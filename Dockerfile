# The SPARQL endpoint, with its store in the volume /data.
FROM rust:1-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends libclang-dev
WORKDIR /source
COPY . .
RUN cargo install --path . --locked --features rdf-12,geosparql,rocksdb --root /opt/oxowl

FROM debian:bookworm-slim
RUN useradd --system --uid 10001 oxowl && install -d -o oxowl /data
COPY --from=build /opt/oxowl/bin/oxowl /usr/local/bin/
USER oxowl
VOLUME /data
EXPOSE 7878
ENTRYPOINT ["oxowl"]
CMD ["serve", "--location", "/data", "--bind", "0.0.0.0:7878"]
