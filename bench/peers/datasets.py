"""Writes the benchmarks' inputs, as folders of Parquet files unless their names say CSV."""

import gzip
import shutil
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

ROWS_PER_FILE = 500_000
LEAST_FILES = 2


def write(path, rows, make_columns):
    """Calls make_columns(random, count) for each file."""
    files = max(LEAST_FILES, -(-rows // ROWS_PER_FILE))
    Path(path).mkdir(parents=True)
    for index in range(files):
        count = (index + 1) * rows // files - index * rows // files
        columns = make_columns(np.random.default_rng([1, index]), count)
        pq.write_table(pa.table(columns), f"{path}/part-{index:03}.parquet")


def write_frame(path, frame):
    Path(path).mkdir(parents=True)
    pq.write_table(pa.table(frame), f"{path}/part-000.parquet")


def numbered(prefix, matrix):
    return {f"{prefix}{index}": column for index, column in enumerate(matrix.T)}


def true_centres(k, width, reach):
    return np.random.default_rng(0).uniform(-reach, reach, (k, width))


def gaussians(path, rows, width, k, reach):
    """Clusters of deviation 1, whose centres are uniform from -reach to reach in each column."""
    centres = true_centres(k, width, reach)
    write(
        path,
        rows,
        lambda random, count: numbered(
            "x", centres[random.integers(0, k, count)] + random.normal(size=(count, width))
        ),
    )


def gaussians_csv(path, rows, width, k, reach):
    """The same clusters as one CSV file, with four decimals."""
    centres = true_centres(k, width, reach)
    random = np.random.default_rng(1)
    with open(path, "wb") as file:
        file.write(",".join(f"x{index}" for index in range(width)).encode() + b"\n")
        for first in range(0, rows, ROWS_PER_FILE):
            count = min(ROWS_PER_FILE, rows - first)
            values = centres[random.integers(0, k, count)] + random.normal(size=(count, width))
            table = pa.table(numbered("x", values.round(4)))
            pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False))


def labelled_categories(codes):
    return {name: np.char.add("v", code.astype(str)) for name, code in numbered("c", codes).items()}


def simulated(path, rows):
    """The S-KP paper's: 5 normal columns of mean 350 and deviation 100, and 5 random categories."""
    write(
        path,
        rows,
        lambda random, count: {
            **numbered("x", random.normal(350, 100, (count, 5))),
            **labelled_categories(random.integers(0, 10, (count, 5))),
        },
    )


def mixed(path, rows, k):
    """14 numbers and 6 categories. A row has each of its cluster's categories 7 times in 10."""
    centres = true_centres(k, 14, 2)
    modes = np.random.default_rng(0).integers(0, 8, (k, 6))

    def columns(random, count):
        cluster = random.integers(0, k, count)
        strays = random.integers(0, 8, (count, 6))
        codes = np.where(random.random((count, 6)) < 0.7, modes[cluster], strays)
        numbers = centres[cluster] + random.normal(size=(count, 14))
        return {**numbered("x", numbers), **labelled_categories(codes)}

    write(path, rows, columns)


def rings(path, rows):
    def columns(random, count):
        label = random.integers(0, 3, count)
        radius = 1 + label + random.normal(0, 0.08, count)
        angle = random.uniform(0, 2 * np.pi, count)
        return {"x0": radius * np.cos(angle), "x1": radius * np.sin(angle), "label": label}

    write(path, rows, columns)


def far_rings(path, rows, blur=0.05):
    """Three rings and a far group of 40 rows, turned into 16 columns that each get noise."""
    random = np.random.default_rng(1)
    label = random.permutation(np.append(random.integers(0, 3, rows - 40), np.full(40, 3)))
    angle = random.uniform(0, 2 * np.pi, rows)
    plane = (1 + label)[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    plane[label == 3] = (8, 8)
    turn = np.linalg.qr(random.normal(size=(16, 2)))[0].T
    values = plane @ turn + random.normal(0, blur, (rows, 16))
    parts = iter(np.array_split(np.arange(rows), max(LEAST_FILES, -(-rows // ROWS_PER_FILE))))

    def columns(*_):
        part = next(parts)
        return {**numbered("x", values[part]), "label": label[part]}

    write(path, rows, columns)


def poker(path, source):
    """The five suits are the categories, and the five ranks the numbers."""
    cards = np.loadtxt(source, delimiter=",", dtype=int)[:, :10]
    write_frame(path, {**numbered("x", cards[:, 1::2] * 1.0), **labelled_categories(cards[:, ::2])})


def kdd(path, source, distinct_rows=None):
    """38 numbers and 3 categories. With distinct_rows, that many that differ in their numbers."""
    frame = pd.read_csv(source, header=None)
    numeric = [0, *range(4, 41)]
    if distinct_rows:
        frame = frame.drop_duplicates(numeric).sample(distinct_rows, random_state=1)
    numbers = numbered("x", frame[numeric].to_numpy(float))
    categories = numbered("c", frame[[1, 2, 3]].to_numpy(str))
    write_frame(path, {**numbers, **categories, "label": frame[41].to_numpy(str)})


def read_idx(source, header_bytes):
    return np.frombuffer(gzip.open(source).read(), np.uint8, offset=header_bytes).astype(int)


def mnist(path, images, labels):
    rows = pa.FixedSizeListArray.from_arrays(read_idx(images, 16).astype(np.float32), 784)
    write_frame(path, {"pixels": rows.cast(pa.list_(pa.float32())), "label": read_idx(labels, 8)})


def mnist_columns(path, images, labels):
    pixels = numbered("x", read_idx(images, 16).reshape(-1, 784))
    write_frame(path, {**pixels, "label": read_idx(labels, 8)})


def newsgroups(path, source):
    with tarfile.open(source) as archive:
        files = [member for member in archive if member.isfile()]
        texts = [archive.extractfile(member).read().decode("latin-1") for member in files]
    write_frame(path, {"text": texts, "label": [Path(file.name).parent.name for file in files]})


def vector_column(matrix):
    offsets = np.arange(0, matrix.size + 1, matrix.shape[1], dtype=np.int32)
    return pa.ListArray.from_arrays(offsets, matrix.astype(np.float32).ravel())


def embeddings(path, rows, width, k):
    """Unit vectors of floats, shaped as a text model's are.

    The spectrum falls as 1 / (rank + 10), along random axes. There are 3k topics, of log-normal
    sizes, in families of about 30. A row lies up to half way from its topic to another of the
    family, under noise as strong as the topics' spread, so the topics overlap.
    """
    shared = np.random.default_rng(0)
    spectrum = 1 / (np.arange(width) + 10)
    axes = np.linalg.qr(shared.normal(size=(width, width)))[0]
    shape = (np.sqrt(spectrum / spectrum.sum())[:, None] * axes).astype(np.float32)

    def draw(random, count):
        return random.standard_normal((count, width), dtype=np.float32) @ shape

    count, families = 3 * k, max(1, k // 10)
    family = np.arange(count) % families
    topics = 0.4 * draw(shared, 1) + 0.6 * draw(shared, families)[family] + 0.8 * draw(shared, count)
    shares = shared.lognormal(0, 1.5, count)

    def columns(random, size):
        topic = random.choice(count, size, p=shares / shares.sum())
        other = family[topic] + families * random.integers(0, count // families, size)
        mix = random.uniform(0, 0.5, (size, 1)).astype(np.float32)
        values = (1 - mix) * topics[topic] + mix * topics[other] + draw(random, size)
        return {"embedding": vector_column(values / np.linalg.norm(values, axis=1, keepdims=True))}

    write(path, rows, columns)


def token_embeddings(path):
    """What all-MiniLM-L6-v2 has learnt for each of its 30,522 tokens, at unit length."""
    from huggingface_hub import hf_hub_download
    from safetensors import safe_open

    weights = hf_hub_download("sentence-transformers/all-MiniLM-L6-v2", "model.safetensors")
    values = safe_open(weights, "np").get_tensor("embeddings.word_embeddings.weight")
    unit = values / np.linalg.norm(values, axis=1, keepdims=True)
    write_frame(path, {"embedding": vector_column(unit)})


def hashed_texts(path, rows, k):
    """Texts of 40 words, through MLlib's HashingTF. Half are of their topic, and all are Zipfian."""
    from pyspark.ml.feature import HashingTF

    from spark import session

    def columns(random, count):
        ranks = np.exp(random.uniform(np.log(20), np.log(200_000), (count, 40))).astype(int)
        topic = random.integers(1, k + 1, (count, 1))
        words = ranks + 200_000 * topic * (random.random((count, 40)) < 0.5)
        offsets = np.arange(0, words.size + 1, 40, dtype=np.int32)
        return {"words": pa.ListArray.from_arrays(offsets, pa.array(words.ravel()).cast("string"))}

    write(f"{path}-words", rows, columns)
    hashing = HashingTF(inputCol="words", outputCol="embedding")
    hashing.transform(session.read.parquet(f"{path}-words")).select("embedding").write.parquet(path)
    shutil.rmtree(f"{path}-words")
