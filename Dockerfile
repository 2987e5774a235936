# One image for the web server, the worker and the scheduler. docker-compose.yml gives each its command.
FROM python:3.11-slim-bookworm

# Pango lays out the PDFs, and Noto has the scripts that a site's signs may be written in.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
        fonts-noto-cjk fonts-noto-core \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /tmp/
RUN pip install --no-cache-dir --require-hashes --requirement /tmp/requirements.txt

COPY . /tmp/source
RUN pip install --no-cache-dir --no-deps /tmp/source && rm -rf /tmp/source

# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --create-home odhweb && install --directory --owner=odhweb --mode=700 /data /backups
USER 10001
WORKDIR /home/odhweb

ENV ODHWEB_PRODUCTION=true
ENV ODHWEB_DATA=/data
ENV PYTHONUNBUFFERED=1
ENV PORT=8000
EXPOSE 8000
CMD ["gunicorn", "odhweb.wsgi", "--preload", "--threads=4", "--timeout=120", "--no-control-socket"]
