# Run through `npm run proto`, which first unpacks the pinned .proto files.
version: v2
clean: true
plugins:
  - local: protoc-gen-es
    out: src/connect/generated
    opt:
      - target=ts
      - import_extension=js
