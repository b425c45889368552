# The .proto files are Apache Spark's. `npm run proto` unpacks them into this folder from the
# release named in pin.json, and git ignores them.
version: v2
