FROM python:3.12-slim-bookworm

WORKDIR /app
COPY packages.txt requirements.txt ./
RUN apt-get update \
    && tr -d '\r' < packages.txt | xargs apt-get install --yes --no-install-recommends libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps . && useradd --create-home --uid 10001 vopbrief

USER 10001
WORKDIR /home/vopbrief
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8501/_stcore/health', timeout=4)"]
CMD ["vopbrief", "app", "--server.address", "0.0.0.0", "--server.headless", "true"]
