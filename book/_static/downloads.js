// Makes every download link save its file. Where the book is opened from disk, a browser would
// only show it, so there the file comes from a script that book/_ext/from_disk.py wrote.
{
  const root = new URL(document.documentElement.dataset.content_root, location);

  const save = (link, { pieces, files }) => {
    const path = decodeURIComponent(link.pathname.slice(root.pathname.length));
    const text = files[path].map((i) => pieces[i]).join("");
    const content = path.endsWith(".png") ? Uint8Array.from(atob(text), (c) => c.charCodeAt()) : text;
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: path.split("/").pop() }).click();
  };

  const saveFromDisk = (event) => {
    event.preventDefault();
    const link = event.currentTarget;
    const chapter = Number(link.pathname.match(/\/(?:figure-)?(\d+)[^/]*$/)?.[1] ?? 0);
    const script = document.createElement("script");
    script.src = new URL(`_from_disk/${chapter}.js`, root);
    script.onload = () => save(link, script.bundle);
    script.onerror = () => location.assign(link.href);
    document.head.append(script);
  };

  addEventListener("DOMContentLoaded", () => {
    for (const link of document.querySelectorAll(".dropdown-download-buttons a, a[download]")) {
      link.removeAttribute("target");
      link.download = "";
      if (location.protocol === "file:") link.addEventListener("click", saveFromDisk);
    }
  });
}
