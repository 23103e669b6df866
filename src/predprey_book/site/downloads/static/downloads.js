"use strict";
// From file://, a browser shows a notebook as raw JSON instead of saving it. A script holds the same text.
if (location.protocol === "file:") {
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.('a[href$=".ipynb"], a[download][href$=".json"]');
    const root = new URL(document.documentElement.dataset.content_root, location.href).href;
    if (!link?.href.startsWith(root)) return;
    event.preventDefault();
    const name = link.href.slice(root.length);
    const save = () => {
      const href = URL.createObjectURL(new Blob([window.predpreyDownload], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name.split("/").pop()) }).click();
    };
    const script = { src: `${root}_static/downloads/${name}.js`, onload: save, onerror: () => location.assign(link.href) };
    document.head.append(Object.assign(document.createElement("script"), script));
  });
}
